insert into history.load_events
with events as (
    select
        bool_or(counts) as stands, bool_or(counted) as stood,
        bool_or(counted and counts) or sum((counts::integer - counted::integer) * state::hugeint) <> 0 as differs
    from changed_events group by identity
)
select
    $load_id, count(*) filter (not stood), count(*) filter (stood and stands and differs), count(*) filter (not stands)
from events;

insert into history.load_figures
select $load_id, month, figure, b.value, a.value
from figures_before b left join fleet_figures a using (month, figure)
where a.value is null or abs(a.value - b.value) > 1e-9 * greatest(abs(b.value), 1);
