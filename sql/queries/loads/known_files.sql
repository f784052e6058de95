select
    file_sha256, any_value(reading) as reading, bool_or(is_reading_explicit) as is_reading_explicit,
    bool_and(undone_utc is not null) as is_undone, sum(rows_rejected)::bigint as rows_rejected
from (
    from raw.sources join raw.loads using (load_id)
    qualify rank() over (partition by file_sha256 order by undone_utc is null desc, load_id desc) = 1
)
group by file_sha256;
