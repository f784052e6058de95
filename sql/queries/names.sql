select distinct 'asset_class' as kind, asset_class as typed, asset_class as name from core.assets
union all select distinct 'plant', plant, plant from core.assets where plant is not null
union all select 'asset_id', typed, asset_id from core.asset_names semi join core.assets using (asset_id);
