-- Every version of every event, under its asset's own name. An open row of a snapshot that is not the
-- newest ended by its planned end or by that snapshot, whichever came first.
create or replace view core.event_versions as
select
    e.* replace (
        n.asset_id as asset_id,
        rezoned(e.start_utc, s.timezone, s.new_timezone) as start_utc,
        case when e.end_utc is null and s.is_past_snapshot
            then greatest(e.start_utc, least(e.planned_end_utc, s.as_of_utc))
            else rezoned(e.end_utc, s.timezone, s.new_timezone) end as end_utc,
        coalesce(e.is_cancelled, false) as is_cancelled,
        coalesce(e.is_dominant, false) as is_dominant
    ),
    s.precedence, s.as_of_utc, s.overlap,
    -- Where each export numbers its events anew, an earlier one's ids identify nothing.
    if(s.is_renumbered, null, e.event_id) as lasting_id,
    hash(
        e.type, e.start_utc, e.end_utc, e.mw_lost, e.mw_available, e.net_available_mw, e.lost_share,
        e.event_id, e.revision, e.is_cancelled, e.is_dominant, e.cause, e.cause_code, e.component, e.repair_cost
    ) as content
from raw.events e
join core.sources s using (source_id)
anti join core.replaced_rows using (source_id, row_number)
join core.asset_names n on n.typed = e.asset_id;
