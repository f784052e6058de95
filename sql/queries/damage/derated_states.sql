-- The stretches in which a unit is available but derated, with what all its deratings take together.
select
    asset_id, month, start_utc, end_utc, state = 'service' as is_running, capacity_mw,
    forced_derated_mw + maintenance_derated_mw + planned_derated_mw + unstated_derated_mw as unit_lost_mw,
    forced_derated_mw as forced_lost_mw
from mart.timeline semi join selected_assets($classes, $plants, $assets) using (asset_id)
where state in ('service', 'reserve') and unit_lost_mw > 0 and start_utc < $end_utc and end_utc > $start_utc;
