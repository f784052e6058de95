-- The assets that existed in the period, and for how long.
select
    asset_id, asset_class, plant,
    hours_between(greatest(observed_from_utc, $start_utc), least(observed_to_utc, $end_utc)) / 24 as days
from selected_assets($classes, $plants, $assets)
where days > 0
order by asset_id;
