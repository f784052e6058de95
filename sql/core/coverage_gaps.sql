-- Stretches of the observed period that look unlogged. They count as time in service, so they flatter.
create or replace table core.coverage_gaps as
with monthly as (
    select m.month_number, m.start_utc, m.end_utc, coalesce(starts, 0) as starts
    from core.months m
    left join (
        select month_number(start_utc + to_seconds($utc_offset_s)) as month_number, count(*) as starts
        from (
            select asset_id, start_utc from current_events where group_size(customers, load_cut_mw) is null
            union all
            -- Groups of customers that were cut off together are one start.
            select distinct asset_id, start_utc from current_events where group_size(customers, load_cut_mw) is not null
        )
        group by all
    ) using (month_number)
    where m.start_utc >= $from_utc and m.end_utc <= $to_utc
),
silent as (
    select *, month_number - row_number() over (order by month_number) as stretch from monthly m
    where starts = 0 and not exists (from core.unreported u where u.start_utc < m.end_utc and u.end_utc > m.start_utc)
)
-- At the log's usual pace, chance leaves a stretch this empty less than once in a thousand.
select min(start_utc) as start_utc, max(end_utc) as end_utc, 'no_events' as evidence from silent
group by stretch
having count(*) * (select sum(starts) / count(*) from monthly) > 7;
