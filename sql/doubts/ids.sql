select asset_id, is_registered from core.assets;
