-- Each file of each load, the latest last.
select
    load_id, file_sha256, max(copy) as copy, any_value(folder) as folder,
    lower(any_value(left(file, length(file) - length(member)))) as name,
    any_value(reading) as reading, bool_or(is_reading_explicit) as is_reading_explicit,
    undone_utc is not null as is_undone, sum(rows_rejected)::bigint as rows_rejected
from raw.sources join raw.loads using (load_id)
group by load_id, file_sha256, undone_utc
order by min(min(source_id)) over (partition by file_sha256, max(copy), is_undone), load_id;
