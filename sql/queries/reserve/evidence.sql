-- The energy lost in each unbroken forced outage or derating, as known at each month's end:
-- its total, its sum of squares and its largest.
with stretches as (
    select
        asset_id, month, start_utc, end_utc, state = 'forced' as is_full,
        if(state = 'forced', capacity_mw, forced_derated_mw)
            * hours_between(greatest(start_utc, $start_utc), least(end_utc, $end_utc)) as mwh
    from mart.timeline semi join selected_assets($classes, $plants, $assets) using (asset_id)
    where (state = 'forced' or forced_derated_mw > 0) and start_utc < $end_utc and end_utc > $start_utc
),
marked as (
    select *, coalesce(start_utc > lag(end_utc) over unit + interval 1 minute, true) as is_new
    from stretches window unit as (partition by asset_id, is_full order by start_utc)
),
numbered as (
    select *, sum(is_new::integer) over (partition by asset_id, is_full order by start_utc) as spell from marked
),
grown as (
    select
        month, sum(mwh) as added,
        sum(sum(mwh)) over (partition by asset_id, is_full, spell order by month) as so_far
    from numbered group by asset_id, is_full, spell, month
)
select
    month,
    sum(sum(added)) over to_date as total_mwh,
    sum(sum(added * (2 * so_far - added))) over to_date as squares_mwh2,
    max(max(so_far)) over to_date as largest_mwh
from grown group by month
window to_date as (order by month)
order by month;
