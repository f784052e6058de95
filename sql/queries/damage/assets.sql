select asset_id, asset_class, plant, capacity_mw, retired, observed_from_utc, observed_to_utc
from core.assets order by asset_id;
