-- The assets that existed in the period, for how long, and whether they still did at its end.
select
    asset_id, asset_class, plant,
    hours_between(greatest(observed_from_utc, $start_utc), least(observed_to_utc, $end_utc)) / 24 as days,
    coalesce(midnight_utc(retired, $timezone) > $end_utc, true) as is_in_use
from selected_assets($classes, $plants, $assets)
where days > 0
order by asset_id;
