select
    load_id as load, file, sheet, kind, profile, timezone,
    rows_accepted + rows_duplicate + rows_skipped + rows_rejected as rows_read, columns('^rows_'),
    source_id in (select source_id from core.sources) as is_counted, file_sha256
from raw.sources
where $load_id::integer is null or load_id = $load_id
order by source_id;
