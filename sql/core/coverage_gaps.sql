-- Stretches of the observed period that look unlogged. They count as time in service, so they flatter.
create or replace table core.coverage_gaps as
with declared as (
    select
        max(covers_to_utc) over (order by covers_from_utc rows between unbounded preceding and 1 preceding) as start_utc,
        covers_from_utc as end_utc
    from core.sources where kind = 'events' and covers_from_utc is not null
),
monthly as (
    select m.month_number, m.start_utc, m.end_utc, coalesce(starts, 0) as starts
    from core.months m
    left join (
        select month_number(start_utc + to_seconds($utc_offset_s)) as month_number, count(*) as starts
        from core.events group by all
    ) using (month_number)
    where m.start_utc >= $from_utc and m.end_utc <= $to_utc
),
silent as (
    select *, month_number - row_number() over (order by month_number) as stretch from monthly where starts = 0
)
select start_utc, end_utc, 'between_files' as evidence from declared
where end_utc > start_utc + interval 1 hour and end_utc > $from_utc and start_utc < $to_utc
union all
-- At the log's usual pace, chance leaves a stretch this empty less than once in a thousand.
select min(start_utc), max(end_utc), 'no_events' from silent
group by stretch
having count(*) * (select sum(starts) / count(*) from monthly) > 7;
