select
    asset_id, greatest(start_utc, $start_utc) as start_utc, least(end_utc, $end_utc) as end_utc, state, event_key,
    case when capacity_mw is not null and not is_unsized then columns('_derated_mw$') end,
    case when is_unsized then null when state in ('service', 'reserve')
        then (forced_derated_mw + maintenance_derated_mw + planned_derated_mw + unstated_derated_mw)
            / coalesce(capacity_mw, 1)
        when state not in ('inactive', 'unreported') then 1 end as lost_share
from mart.timeline t semi join selected_assets($classes, $plants, $assets) using (asset_id)
where t.start_utc < $end_utc and t.end_utc > $start_utc
order by asset_id, t.start_utc
limit $limit;
