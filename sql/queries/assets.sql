select
    asset_id, asset_class, plant, capacity_mw, commissioned, retired, is_retired_by_failure, length_km, condition,
    is_registered, observed_from_utc, observed_to_utc
from core.assets order by asset_id;
