-- The rows of earlier files that an edition changed or no longer has.
with editions as (select precedence, kind, max(load_id) as load_id from core.standing group by all)
select
    e.load_id as load, fate, s.load_id as earlier_load, file, sheet, row_number as row,
    replace(cells, chr(31), ' | ') as cells
from core.edition_rows r
join editions e using (precedence, kind)
join raw.sources s using (source_id)
join raw.rows using (source_id, row_number)
where fate in ('changed', 'removed') and coalesce(e.load_id = $load_id::integer, true)
group by all
order by load, earlier_load, file, sheet, row_number;
