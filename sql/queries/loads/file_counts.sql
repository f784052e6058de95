with tables as (
    select source_id, file, kind, profile, rows_accepted, rows_duplicate, rows_skipped, rows_rejected, load_id
    from raw.sources where load_id = $load_id::integer
    union all
    select source_id, name || member, kind, profile, 0, rows_accepted + rows_duplicate, rows_skipped, rows_rejected, null
    from repeated_files join core.standing using (file_sha256)
    qualify copy = max(copy) over (partition by file_sha256)
)
select
    file, string_agg(distinct kind, ', ' order by kind) as kind, min(profile) as profile,
    sum(rows_accepted + rows_duplicate + rows_skipped + rows_rejected) as rows_read,
    sum(columns('^rows_')), load_id as load
from tables
group by file, load_id
order by load_id nulls last, min(source_id), file;
