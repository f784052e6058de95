create or replace temp table events_after as from event_states;

create or replace temp table changed_events as
select *, 1 as sign from events_after anti join events_before using (event_key, state)
union all
select *, -1 from events_before anti join events_after using (event_key, state);
