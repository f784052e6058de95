-- Of rows that fail alike, one is enough.
select file, sheet, row_number, reason, reason_code, reason_arguments, count(*) over () as total
from raw.rows join raw.sources using (source_id)
where load_id = $load_id and outcome = 'rejected'
qualify not starts_with(reason_code, 'many_')
    or row_number() over (partition by reason_code, reason_arguments ->> 'header' order by source_id, row_number) = 1
order by source_id, row_number limit 5;
