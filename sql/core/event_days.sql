-- When the events of the logs that state no period begin and end, in quarter hours so that any zone's days follow.
select edge, make_timestamp(step * 900 * 1000000) as moment, count(*) as events
from (
    select
        floor(epoch(start_utc) / 900)::bigint as start_utc,
        floor(greatest(epoch(start_utc), epoch(end_utc) - 1) / 900)::bigint as end_utc
    from current_events join core.sources using (source_id)
    where covers_from_utc is null and not is_proposed and start_utc < known_to_utc
) unpivot (step for edge in (start_utc, end_utc))
group by all;
