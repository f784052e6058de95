select asset_id, is_registered, load_id as load, file, sheet, row_number as row
from core.assets
left join (
    select asset_id, arg_min(source_id, event_key) as source_id, arg_min(row_number, event_key) as row_number
    from core.event_versions group by asset_id
) using (asset_id)
left join core.sources using (source_id)
order by asset_id;
