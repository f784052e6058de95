-- Fleet figures of earlier months that a load moved.
select
    load_id as load, strftime(month, '%Y-%m') as month, figure, before, after, after - before as change,
    exists (from history.reported r where r.month = f.month and r.last_load_id < f.load_id) as is_reported
from history.load_figures f
where $load_id::integer is null or load_id = $load_id
order by load_id, month, figure;
