-- The outages and deratings with this event_key, or with this id in the log.
select event_key, asset_id, type, file, sheet, row_number
from core.events
semi join selected_assets($classes, $plants, $assets) using (asset_id)
join core.sources using (source_id)
where type_rank(type) is not null and (event_key::varchar = $event_key::varchar or event_id = $event_id::varchar)
order by asset_id, event_key;
