-- Rows that were set aside or doubted, in the files that count.
select
    case outcome when 'accepted' then 'doubt' else outcome end as finding,
    load_id as load, file, sheet, row_number as row, reason, reason_code, reason_arguments,
    replace(cells, chr(31), ' | ') as cells
from raw.rows join core.sources using (source_id)
where reason is not null and list_contains($outcomes::varchar[], outcome)
    and (outcome <> 'rejected' or rows_rejected > 0)
order by source_id, row_number;
