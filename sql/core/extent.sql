-- What the observed period is worked out from: the coverage that sources state, and the dates of the
-- other events that are not strays.
with undeclared as (
    select start_utc, end_utc, type from current_events join core.sources using (source_id)
    where covers_from_utc is null and not is_proposed and start_utc < least(known_to_utc, $own_to_utc)
        and (coalesce(end_utc, 'infinity') > $own_from_utc or start_utc >= $own_from_utc)
)
select * from
    (select
        min(covers_from_utc) as covers_from_utc, max(covers_to_utc) as covers_to_utc,
        max(known_to_utc) as known_to_utc
    from core.sources where kind = 'events'),
    (select
        min(start_utc) as first_start_utc, max(start_utc) as last_start_utc, min(end_utc) as first_end_utc,
        max(start_utc) filter (type not in ('planned', 'maintenance')) as last_unplanned_utc
    from undeclared);
