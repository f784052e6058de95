-- The hours that each unit spent at each level of forced MW out, by month.
select
    asset_id, month, capacity_mw,
    if(state = 'forced', capacity_mw, least(round(forced_derated_mw, 6), capacity_mw)) as out_mw,
    sum(hours_between(greatest(start_utc, $start_utc), least(end_utc, $end_utc))) as state_h
from mart.timeline semi join selected_assets($classes, $plants, $assets) using (asset_id)
where (state = 'forced' or forced_derated_mw > 0) and start_utc < $end_utc and end_utc > $start_utc
group by 1, 2, 3, 4;
