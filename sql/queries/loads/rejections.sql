select file, sheet, row_number, reason, reason_code, reason_arguments, count(*) over () as total
from raw.rows join raw.sources using (source_id)
where load_id = $load_id and outcome = 'rejected'
order by source_id, row_number limit 5;
