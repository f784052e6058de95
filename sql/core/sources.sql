-- The tables that count. A file read again in another way replaces its first reading, and keeps its place.
create or replace table core.sources as
with standing as (
    select s.*, min(source_id) over (partition by file_sha256, member) as precedence
    from raw.sources s join raw.loads using (load_id)
    where undone_utc is null
    qualify load_id = max(load_id) over (partition by file_sha256, member, sheet, kind)
)
select
    source_id, load_id, file, sheet, kind, profile, precedence, timezone, limits,
    as_of_utc, covers_from_utc, covers_to_utc, rows_rejected,
    coalesce($overlap::varchar, overlap) as overlap,
    case when is_zone_assumed and timezone <> $timezone then $timezone::varchar end as new_timezone,
    coalesce(as_of_utc < max(as_of_utc) over (partition by profile, kind), false) as is_past_snapshot
from standing
order by source_id;
