-- Deratings whose share of the capacity is not known. Their hours are, and so is their energy if they state MW.
insert into mart.deratings by name
with stretches as materialized (
    select asset_id, month, start_utc, end_utc, state, t.capacity_mw
    from mart.timeline t join batch_assets using (asset_id) where is_unsized and start_utc >= since_utc
),
events as materialized (
    select event_key, asset_id, type, start_utc, coalesce(end_utc, 'infinity') as end_utc, mw_lost, overlap
    from current_events semi join stretches using (asset_id) where current_events.is_unsized
),
cuts as materialized (
    select *, row_number() over in_time as number, lead(moment) over in_time as next_moment
    from (
        select asset_id, unnest([start_utc, end_utc]) as moment from stretches
        union select asset_id, unnest([start_utc, end_utc]) from events
    )
    window in_time as (partition by asset_id order by moment)
),
pieces as (
    select c.*, month, state, capacity_mw
    from cuts c asof join stretches s on s.asset_id = c.asset_id and moment >= s.start_utc where moment < s.end_utc
),
running as (
    select e.*, unnest(range(a.number, b.number)) as number
    from events e
    join cuts a on (a.asset_id, a.moment) = (e.asset_id, e.start_utc)
    join cuts b on (b.asset_id, b.moment) = (e.asset_id, e.end_utc)
)
select
    event_key, asset_id, type, false as is_dominant, month, moment as start_utc, next_moment as end_utc, mw_lost,
    hours_between(moment, next_moment) as hours, if(state = 'reserve', hours, 0) as reserve_h, capacity_mw
from running r join pieces using (asset_id, number)
qualify mw_lost is null or not bool_or(overlap = 'deepest') over (partition by asset_id, number)
    or row_number() over (partition by asset_id, number order by mw_lost desc nulls last, r.start_utc, event_key) = 1;
