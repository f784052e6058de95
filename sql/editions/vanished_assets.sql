-- The names that an edition took out of the logs: their assets were renamed or dropped.
select lower(asset_id) as asset
from raw.events semi join (from core.edition_rows where fate in ('changed', 'removed')) using (source_id, row_number)
except
select lower(asset_id)
from raw.events semi join core.unreplaced using (source_id)
anti join (from core.edition_rows where fate <> 'missing') using (source_id, row_number);
