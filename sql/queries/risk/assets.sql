select asset_id, asset_class, plant, capacity_mw, condition from core.assets order by asset_id;
