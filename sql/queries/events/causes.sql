select
    mode(cause) as cause, count(*) as events,
    nullif(count(*) filter (event_key in (
        select event_key from mart.failures where start_utc >= $start_utc and start_utc < $end_utc
    )), if(bool_or(may_be_failure), 0, -1)) as failures,
    sum(hours) as counted_h, sum(l.lost_mwh) as lost_mwh,
    sum(l.lost_mwh) / nullif(sum(sum(l.lost_mwh)) over (), 0) as share
from (
    select event_key, sum(hours) as hours, sum(lost_mwh) as lost_mwh
    from period_losses semi join selected_assets($classes, $plants, $assets) using (asset_id)
    where len($types::varchar[]) = 0 or list_contains($types::varchar[], type)
    group by event_key
) l
join (
    select event_key, coalesce(cause, cause_code) as cause, type = 'unstated' or type = 'forced' and is_unsized as may_be_failure
    from core.events
) e using (event_key)
group by lower(cause)
order by lost_mwh desc nulls last, counted_h desc, cause;
