update raw.sources s
set rows_accepted = c.accepted, rows_duplicate = c.duplicate, rows_skipped = c.skipped, rows_rejected = c.rejected
from (
    select
        source_id,
        count(*) filter (outcome = 'accepted') as accepted, count(*) filter (outcome = 'duplicate') as duplicate,
        count(*) filter (outcome = 'skipped') as skipped, count(*) filter (outcome = 'rejected') as rejected
    from raw.rows where source_id >= $first_source_id group by source_id
) c
where s.source_id = c.source_id;
