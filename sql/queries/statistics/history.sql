-- The parameters that each refresh stored: of assets if $by_asset, else of classes.
select * exclude (fingerprint)
from history.parameters
where (asset_id is not null) = $by_asset
    and (len($classes::varchar[]) = 0 or list_contains($classes::varchar[], asset_class))
    and (not $by_asset or len($plants::varchar[]) + len($assets::varchar[]) = 0
        or asset_id in (select asset_id from selected_assets($classes, $plants, $assets)))
order by asset_class, asset_id, refit;
