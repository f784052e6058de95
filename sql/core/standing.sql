-- The tables of the loads that are not undone. `precedence` is the place of a table's file among all files.
-- A file read again in another way replaces its first reading, and keeps its place.
create or replace table core.standing as
select
    s.* replace (first(folder) over same_file as folder),
    min(source_id) over same_file as precedence, min(loaded_utc) over same_file as first_loaded_utc,
    lower(first(file) over same_file) as log_name,
    first(may_replace) over same_file or edition_rule is not null as is_replacing,
    case when is_zone_assumed and timezone <> $timezone then $timezone::varchar end as new_timezone
from raw.sources s join raw.loads using (load_id)
where undone_utc is null
window same_file as (
    partition by file_sha256, member, copy order by source_id
    rows between unbounded preceding and unbounded following
)
qualify load_id = max(load_id) over (partition by file_sha256, member, copy, sheet, kind);
