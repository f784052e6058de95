-- The rows that a later edition took out of a table which still counts in part.
create or replace table core.replaced_rows as
with partly as (
    select source_id, row_number from core.edition_rows
    semi join core.unreplaced using (source_id)
    where fate <> 'missing'
),
stretches as (select source_id, min(row_number) as first_row, max(row_number) as last_row from partly group by all)
select *, false as is_rejected from partly
union all
-- A rejected row goes with the rows around it.
select source_id, row_number, true from raw.rows join stretches using (source_id)
where outcome = 'rejected' and row_number between first_row and last_row + 1;

-- The tables that count.
create or replace table core.sources as
with pairs as (
    select a.source_id, b.source_id as later_id, a.file = b.file as is_namesake, a.rows_accepted + a.rows_duplicate as good_rows
    from core.unreplaced a join core.standing b using (header)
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
),
mended as (select source_id, count(*) as rows_mended from core.replaced_rows where is_rejected group by all)
select
    source_id, load_id, file, sheet, kind, profile, precedence, timezone, new_timezone, limits,
    as_of_utc, covers_from_utc, covers_to_utc,
    -- A file knows nothing of the days after it was first loaded: what it dates later is a plan.
    midnight_utc(local_day(first_loaded_utc, $timezone) + 1, $timezone) as known_to_utc,
    if(source_id in (from reissued), 0, rows_rejected - coalesce(rows_mended, 0)) as rows_rejected,
    coalesce($overlap::varchar, overlap) as overlap,
    coalesce(as_of_utc < max(as_of_utc) over (partition by profile, kind), false) as is_past_snapshot,
    (precedence, kind) in (select (earlier, kind) from core.editions where is_renumbered) as is_renumbered
from core.unreplaced left join mended using (source_id)
order by source_id;

-- The rows of a raw table that count, each with its table's place and zone.
create or replace macro counted_rows(name) as table
    select t.*, precedence, timezone, new_timezone
    from query_table(name) t join core.sources using (source_id)
    anti join core.replaced_rows using (source_id, row_number);
