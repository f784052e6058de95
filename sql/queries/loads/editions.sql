-- How each file was taken against earlier ones. A file of another name that it has nothing to do with is left out.
with files as (
    select precedence, kind, max(load_id) as load_id, any_value(file) as file,
        min(coalesce(new_timezone, timezone)) as zone
    from core.standing group by all
),
fates as (
    select
        r.precedence, r.kind, s.precedence as earlier, count(*) filter (fate = 'changed') as rows_changed,
        count(*) filter (fate = 'removed') as rows_removed
    from core.edition_rows r join core.standing s using (source_id) group by all
)
select
    later.load_id as load, later.file, kind, basis, old.load_id as earlier_load, old.file as earlier_file,
    from_day, to_day, coalesce(rows_changed, 0) as rows_changed, coalesce(rows_removed, 0) as rows_removed,
    later.zone as timezone, old.zone as earlier_timezone
from core.editions e
join files later using (precedence, kind)
left join fates using (precedence, kind, earlier)
join (select * rename (precedence as earlier) from files) old using (earlier, kind)
where (is_namesake or basis <> 'separate') and coalesce(later.load_id = $load_id::integer, true)
order by precedence, kind, earlier;
