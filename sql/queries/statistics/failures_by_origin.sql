-- Failures and repairs of each asset by the $origin (cause or component) of the event that opened them.
with runs as (
    select
        r.*, case $origin when 'cause' then coalesce(cause, cause_code) else component end as origin,
        is_repaired and r.end_utc <= $end_utc as is_done,
        case when is_done and not is_carried_in then forced_h end as timed_h,
        hours_between(greatest(r.start_utc, $start_utc), least(r.end_utc, $end_utc))
            / hours_between(r.start_utc, r.end_utc) as share_inside
    from mart.forced_runs r
    semi join selected_assets($classes, $plants, $assets) using (asset_id)
    join core.events using (event_key)
    where r.end_utc > $start_utc and r.start_utc < $end_utc
)
select
    asset_id, origin,
    count(*) filter (not is_carried_in and start_utc >= $start_utc) as failures,
    count(*) filter (is_done) as repairs, sum(forced_h * share_inside) as forced_h,
    count(timed_h) as timed_repairs, sum(timed_h) as sum_h, sum(timed_h ^ 2) as sum_h2,
    sum(ln(timed_h)) as sum_log_h, sum(ln(timed_h) ^ 2) as sum_log_h2
from runs group by all;
