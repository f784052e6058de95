update raw.rows r
set outcome = 'duplicate', reason = 'The same row is already loaded.', reason_code = 'duplicate', reason_arguments = '{}'
from repeats d
where r.source_id = d.source_id and r.row_number = d.row_number and r.outcome = 'accepted';
