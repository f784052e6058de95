select asset_id, time_utc, scheduled_mw
from core.schedule semi join selected_assets($classes, $plants, $assets) using (asset_id)
order by asset_id, time_utc;
