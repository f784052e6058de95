-- When each failure of the period began: in days of its asset's watch, and as a share of its month.
select
    asset_id, asset_class, month,
    hours_between(greatest(observed_from_utc, $start_utc), f.start_utc) / 24 as day,
    hours_between(greatest(m.start_utc, $start_utc), f.start_utc)
        / hours_between(greatest(m.start_utc, $start_utc), least(m.end_utc, $end_utc)) as month_share
from mart.failures f
join selected_assets($classes, $plants, $assets) using (asset_id)
join core.months m using (month)
where f.start_utc >= $start_utc and f.start_utc < $end_utc;
