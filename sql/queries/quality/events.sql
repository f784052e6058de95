-- The events that look wrong: those of core.doubts, and those whose doubt has no size.
with found as (
    select
        if(mw_left > asset_mw * 1.001, 'available_above_capacity', 'no_loss') as finding, event_key,
        mw_left::varchar as a, asset_mw::varchar as b
    from core.events
    where (mw_left > asset_mw * 1.001 and not is_derating) or (type_rank(type) is not null and mw_lost = 0)
    union all
    select 'cancelled_below', event_key, null, null from core.superseded where reason = 'withdrawn'
),
placed as (
    select
        finding, asset_id, source_id, row_number, a, b,
        event_subject(asset_id, type, start_utc, end_utc, coalesce(mw_lost, mw_available), $timezone) as subject
    from found join core.event_versions using (event_key)
    union all by name
    select finding, asset_id, source_id, row_number, a, b, subject, doubt from core.doubts
    where event_key is not null
)
select finding, asset_id, load_id as load, file, sheet, row_number as row, a, b, subject, doubt
from placed join core.sources using (source_id)
order by finding, source_id, row_number;
