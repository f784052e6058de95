-- When the events of the logs that state no period begin and end, in quarter hours so that any zone's days follow.
select edge, time_bucket(interval 15 minute, moment) as moment, count(*) as events
from (
    select start_utc, greatest(start_utc, end_utc - interval 1 second) as end_utc
    from core.events join core.sources using (source_id)
    where covers_from_utc is null and start_utc < known_to_utc
) unpivot (moment for edge in (start_utc, end_utc))
group by all;
