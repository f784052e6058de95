-- Sums over the repairs of known length that ended in the period: for each asset, and month if $monthly.
select
    asset_id, case when $monthly then end_month end as month, count(*) as timed_repairs,
    sum(forced_h) as sum_h, sum(forced_h ^ 2) as sum_h2,
    sum(ln(forced_h)) as sum_log_h, sum(ln(forced_h) ^ 2) as sum_log_h2
from mart.failures semi join selected_assets($classes, $plants, $assets) using (asset_id)
where is_repaired and end_utc > $start_utc and end_utc <= $end_utc
group by 1, 2;
