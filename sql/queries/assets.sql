select
    asset_id, asset_class, plant, capacity_mw, commissioned, retired, is_retired_by_failure, length_km, condition,
    is_registered
from selected_assets($classes, $plants, $assets) order by asset_id;
