-- Rows that were set aside or doubted, in the files that count.
select
    case outcome when 'accepted' then 'doubt' else outcome end as finding,
    load_id as load, file, sheet, row_number as row, reason, reason_code, reason_arguments,
    replace(cells, chr(31), ' | ') as cells
from raw.rows join core.sources using (source_id) anti join core.replaced_rows using (source_id, row_number)
where reason is not null and list_contains($outcomes::varchar[], outcome)
    and reason_code is distinct from 'may_be_cut_short'  -- core.doubts has it
    and (outcome <> 'rejected' or rows_rejected > 0)
order by source_id, row_number;
