select subject, confirmed_utc, load_id as load, file, sheet, row_number as row, asset_id, remark
from raw.confirmations where withdrawn_utc is null
order by confirmed_utc, file, row_number;
