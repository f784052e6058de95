-- What the observed period is worked out from: the coverage that sources state, and the other events' dates.
with undeclared as (
    select start_utc, end_utc from core.events
    where source_id in (select source_id from core.sources where covers_from_utc is null)
        and start_utc < $tomorrow_utc
)
select * from
    (select min(covers_from_utc) as covers_from_utc, max(covers_to_utc) as covers_to_utc
     from core.sources where kind = 'events'),
    (select min(start_utc) as first_start_utc, max(start_utc) as last_start_utc, min(end_utc) as first_end_utc
     from undeclared),
    (select min(start_utc) as next_start_utc from core.events where start_utc >= $tomorrow_utc);
