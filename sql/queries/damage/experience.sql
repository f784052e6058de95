-- Finished failures and forced deratings by class and by the month in which they ended, so that a sum up
-- to any month holds only what was known then. Lengths are in equivalent hours, in bins of 1.5 times.
with ended as (
    select e.event_key, asset_id, if(is_full_outage, 'failure', 'derating') as kind, repair_cost, m.month
    from core.events e
    join core.assets a using (asset_id)
    asof join core.months m on e.end_utc > m.start_utc
    where type = 'forced' and e.start_utc >= observed_from_utc and e.end_utc <= observed_to_utc
),
lengths as (
    select asset_id, 'failure' as kind, end_month as month, forced_h as hours, repair_cost is not null as is_logged
    from mart.failures left join ended using (event_key, asset_id)
    where is_repaired
    union all
    select asset_id, 'derating', ended.month, sum(mw_lost * hours / capacity_mw), false
    from mart.deratings join ended using (event_key, asset_id)
    group by event_key, asset_id, ended.month
),
facts as (
    select asset_id, kind, month, floor(log(1.5, hours))::integer as bin, 1 as count, hours, is_logged
    from lengths where hours > 0
    union all by name
    select asset_id, kind, month, repair_cost from ended where repair_cost is not null
)
select
    asset_class, kind, month, bin,
    count(count) as count, coalesce(sum(hours), 0) as hours, count(*) filter (is_logged) as logged_count,
    coalesce(sum(repair_cost), 0) as logged_cost
from facts join core.assets using (asset_id)
group by all
order by all;
