-- Accepted events that look wrong. Each check returns its offending rows, with up to two figures as text.
with events as materialized (
    select e.*, capacity_mw, commissioned, retired, commissioned_utc, retired_utc
    from core.events e join (
        select *, midnight_utc(commissioned, $timezone) as commissioned_utc, midnight_utc(retired, $timezone) as retired_utc
        from core.assets
    ) using (asset_id)
),
replaced as (
    select v.* from core.event_versions v join core.superseded using (event_key)
    where reason = 'replaced' and as_of_utc is null
),
found as (
    select 'loss_above_capacity' as finding, event_key, r.mw_lost::varchar as a, e.capacity_mw::varchar as b
    from events e join raw.events r using (event_key) where r.mw_lost > e.capacity_mw * 1.001
    union all
    select 'available_above_capacity', event_key, mw_left::varchar, capacity_mw::varchar
    from events where mw_left > capacity_mw * 1.001 and not is_derating
    union all
    select 'no_loss', event_key, null, null
    from events where type_rank(type) is not null and mw_lost = 0 and coalesce(mw_left <= capacity_mw * 1.001, true)
    union all
    select 'before_commissioning', event_key, commissioned::varchar, null from events where start_utc < commissioned_utc
    union all
    select 'after_retirement', event_key, retired::varchar, null from events where start_utc >= retired_utc + interval 1 day
    union all
    select 'forced_in_future', event_key, null, null from events where type = 'forced' and start_utc > $now_utc
    union all
    select 'cancelled_below', event_key, null, null from core.superseded where reason = 'withdrawn'
    union all
    select distinct 'reopened', e.event_key, null, null
    from events e join replaced r using (asset_id, start_utc, type)
    where e.end_utc is null and r.end_utc is not null and not r.is_cancelled and e.revision is not distinct from r.revision
    union all
    select 'id_repeated', event_key, event_id, null
    from core.event_versions join core.superseded using (event_key) where reason = 'corrected'
    union all
    -- A corrected start makes a new event and leaves the old one standing.
    select 'missing_from_new_file', event_key, null, null
    from events e join core.sources s using (source_id)
    where exists (
        from core.sources later
        join (select source_id, min(start_utc) as first_utc, max(start_utc) as last_utc from events group by all) using (source_id)
        where later.file = s.file and later.sheet is not distinct from s.sheet and later.precedence > s.precedence
            and later.as_of_utc is null and e.start_utc between first_utc - interval 1 day and last_utc
            and exists (
                from replaced r join events again using (asset_id, start_utc)
                where r.source_id = s.source_id and again.source_id = later.source_id
            )
    )
)
select finding, asset_id, load_id as load, file, sheet, row_number as row, a, b
from found join core.event_versions using (event_key) join core.sources using (source_id)
order by finding, source_id, row_number;
