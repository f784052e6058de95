alter table raw.events add column is_full_by_code boolean;  -- its type is a GADS code for a full outage
alter table raw.events add column is_loss_unknown boolean;
alter table raw.events add column dependable_mw double;
alter table raw.events add column other_duration_h double;  -- where the row gives two lengths, the one not used
alter table raw.events add column is_state boolean;  -- it lasts until the asset's next row
alter table raw.events add column asset_code varchar;
alter table raw.events add column plant_code varchar;
alter table raw.events add column is_document boolean;  -- its event_id is unique among all assets
alter table raw.events add column issued_utc timestamp;

update raw.events set is_full_by_code = true
where upper(type_code) in ('U1', 'U2', 'U3', 'SF', 'MO', 'ME', 'PO', 'PE');

update raw.events e set asset_code = nullif(string_split(cells, chr(31))[6], ''), is_document = true
from raw.rows r join raw.sources s using (source_id)
where s.header[6] = 'unitEIC' and s.header[1] = 'mRID' and (e.source_id, e.row_number) = (r.source_id, r.row_number);

-- Hours of outage or derating whose MW are not known.
alter table mart.capacity_months add column unknown_loss_h double;
