-- Hours and counts for each asset, and each month if $monthly, with reported performance applied.
with logged as (
    select *, 1 as share from mart.asset_months
    where month between $first_month and $last_month and not list_contains($part_months::date[], month)
    union all by name
    select p.*, coalesce(p.period_h / nullif(m.period_h, 0), 0) as share
    from part_hours p join mart.asset_months m using (asset_id, month)
),
reported as (
    select
        l.* exclude (service_h, reserve_h, starts, failed_starts, share),
        l.reserve_h as logged_reserve_h,
        p.service_h is not null as is_service_reported,
        -- Reported service hours replace the timeline's, but cannot pass the hours that were available.
        coalesce(if(is_service_reported, least(p.service_h * share, l.service_h + l.reserve_h), null), l.service_h)
            as in_service_h,
        if(is_service_reported, l.service_h + l.reserve_h - in_service_h, l.reserve_h) as in_reserve_h,
        coalesce(p.actual_starts * share, if(p.attempted_starts is null, null,
            greatest(p.attempted_starts * share - failed_starts, 0)), starts)::double as actual,
        coalesce(p.attempted_starts * share, actual + failed_starts)::double as attempted,
        -- Without failed starts in the log or the report, every start would seem to succeed.
        $are_failed_starts_logged or p.attempted_starts + p.actual_starts is not null as are_starts_known,
        p.net_mwh * share as net_mwh, p.contract_mwh * share as contract_mwh, p.fuel_t * share as fuel_t
    from logged l left join core.performance p using (asset_id, month)
    where asset_id in (select asset_id from selected_assets($classes, $plants, $assets))
),
by_month as not materialized (
    select
        asset_id, month, period_h, in_service_h as service_h, in_reserve_h as reserve_h,
        columns('^(forced|maintenance|planned|unstated|unsized|logged)_.*h$|^lost_mwh$'),
        columns('^(failures|repairs|momentary)$')::bigint,
        attempted as attempted_starts, actual as actual_starts,
        if(are_starts_known, attempted, 0) as known_attempted_starts,
        if(are_starts_known, actual, 0) as known_actual_starts,
        is_service_reported, net_mwh, if(net_mwh is null, 0, period_h) as metered_h, contract_mwh, fuel_t
    from reported
),
-- Only one side runs. Summing a million months, each on its own, would take most of the query's time.
summed as (
    from by_month where $monthly
    union all by name
    select
        asset_id, bool_or(is_service_reported) as is_service_reported,
        sum(columns('^(failures|repairs|momentary)$'))::bigint,
        sum(columns(* exclude (asset_id, month, is_service_reported, failures, repairs, momentary)))
    from by_month where not $monthly group by asset_id
)
select asset_id, asset_class, plant, capacity_mw, length_km, summed.* exclude (asset_id)
from summed join core.assets using (asset_id)
order by asset_id, month;
