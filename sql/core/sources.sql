-- The tables that count. A file read again in another way replaces its first reading, and keeps its place.
create or replace table core.sources as
with standing as (
    select
        s.*, min(source_id) over same_file as precedence, min(loaded_utc) over same_file as first_loaded_utc
    from raw.sources s join raw.loads using (load_id)
    where undone_utc is null
    window same_file as (partition by file_sha256, member)
    qualify load_id = max(load_id) over (partition by file_sha256, member, sheet, kind)
),
pairs as (
    select a.source_id, b.source_id as later_id, a.file = b.file as is_namesake, a.rows_accepted + a.rows_duplicate as good_rows
    from standing a join standing b using (header)
    where a.rows_rejected > 0 and b.precedence > a.precedence
        and b.rows_accepted + b.rows_duplicate + b.rows_skipped + b.rows_rejected >= good_rows
),
reissued as (
    -- A later table that repeats nine tenths of one's good rows is its corrected copy, and answers for its rejects.
    select p.source_id
    from pairs p
    join raw.rows a on a.source_id = p.source_id and a.outcome in ('accepted', 'duplicate')
    semi join raw.rows b on b.source_id = p.later_id and b.cells = a.cells
    group by p.source_id, later_id, good_rows having count(*) >= 0.9 * good_rows
    union select source_id from pairs where good_rows = 0 and is_namesake
)
select
    source_id, load_id, file, sheet, kind, profile, precedence, timezone, limits,
    as_of_utc, covers_from_utc, covers_to_utc,
    -- A file knows nothing of the days after it was first loaded: what it dates later is a plan.
    midnight_utc(timezone($timezone, timezone('UTC', first_loaded_utc))::date + 1, $timezone) as known_to_utc,
    if(source_id in (from reissued), 0, rows_rejected) as rows_rejected,
    coalesce($overlap::varchar, overlap) as overlap,
    case when is_zone_assumed and timezone <> $timezone then $timezone::varchar end as new_timezone,
    coalesce(as_of_utc < max(as_of_utc) over (partition by profile, kind), false) as is_past_snapshot
from standing
order by source_id;
