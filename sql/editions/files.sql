-- A file is judged against earlier ones only, so judgements hold up to the first file that came or went.
-- Tables with no times also follow the logs, and are small: they are always judged again.
create or replace temp table judged_from as
select kind, min(precedence) as since
from (
    (select source_id, precedence, kind from core.standing except from standing_before)
    union all (from standing_before except select source_id, precedence, kind from core.standing)
    union all select null, 0, unnest($untimed_kinds::varchar[])
)
group by kind;

delete from core.editions e using judged_from j where e.kind = j.kind and precedence >= since;
delete from core.edition_rows e using judged_from j where e.kind = j.kind and precedence >= since;

create or replace temp table repeated_rows (source_id integer, row_number integer);

-- Snapshots have their own rule.
create or replace temp table edition_files as
select
    precedence, kind, precedence >= any_value(since) as is_pending,
    any_value(log_name) as name, any_value(folder) as folder, hash(min(header)) as layout,
    max(edition_rule) as rule, bool_or(is_replacing) as may_replace, max(copy) > 0 as is_put_back,
    bool_or(rows_rejected > 0 and source_id in (select source_id from raw.rows where reason_code = 'cut_short'))
        as is_cut_short,
    local_time(min(covers_from_utc), min(timezone)) as covers_from,
    local_time(max(covers_to_utc), min(timezone)) as covers_to,
    (select arg_max(habit, earlier) from core.editions e where (e.precedence, e.kind) = (s.precedence, s.kind)) as habit
from core.unreplaced s join judged_from using (kind)
where as_of_utc is null
group by precedence, kind
qualify count(*) over (partition by kind) > 1 and bool_or(is_pending) over (partition by kind);

set variable workspace_zone = $timezone;
create or replace temp macro live_rows(name, of_kind) as table
    select t.*, precedence, nullif(getvariable('workspace_zone'), timezone) as workspace_zone, timezone as file_zone
    from query_table(name) t join core.standing s using (source_id)
    semi join edition_files f on (f.precedence, f.kind) = (s.precedence, of_kind)
    anti join (from core.edition_rows where fate <> 'missing') using (source_id, row_number);

from edition_files order by precedence;
