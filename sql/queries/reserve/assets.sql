-- The selected assets that have a capacity and existed in the period.
select asset_id, asset_class, capacity_mw, observed_from_utc, observed_to_utc
from selected_assets($classes, $plants, $assets)
where capacity_mw > 0 and greatest(observed_from_utc, $start_utc) < least(observed_to_utc, $end_utc)
order by asset_id;
