-- By how many each asset's unfinished repairs grew in the period: in each month if $monthly.
with runs as (
    select
        asset_id, greatest(month, $first_month) as month, end_month, is_repaired and end_utc <= $end_utc as is_done
    from mart.forced_runs semi join selected_assets($classes, $plants, $assets) using (asset_id)
    where end_utc > $start_utc and start_utc < $end_utc and not (is_done and forced_runs.month = end_month)
)
select asset_id, case when $monthly then month end as month, sum(change)::integer as open_repairs
from (select asset_id, month, 1 as change from runs union all select asset_id, end_month, -1 from runs where is_done)
group by 1, 2;
