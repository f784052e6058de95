-- Hours and counts for each asset and capacity, and each month if $monthly, with reported performance applied.
with shared_months as (
    -- A month's report is shared by time where the selection or a change of capacity cuts the month.
    select asset_id, month, sum(period_h) as month_h from mart.capacity_months
    where list_contains($part_months::date[], month) or asset_id in (select asset_id from core.capacity_steps)
    group by all
),
logged as (
    select *, case when month_h is null then 1 else coalesce(period_h / nullif(month_h, 0), 0) end as share
    from (
        from mart.capacity_months
        where month between $first_month and $last_month and not list_contains($part_months::date[], month)
        union all by name
        from part_hours
    ) left join shared_months using (asset_id, month)
),
reported as (
    select
        l.* exclude (service_h, reserve_h, starts, failed_starts, share, month_h),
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
        asset_id, month, capacity_mw, from_utc, period_h, in_service_h as service_h, in_reserve_h as reserve_h,
        columns('^(forced|maintenance|planned|unstated|unsized|unknown|logged)_.*h$|^(lost|forced|maintenance|planned|unstated)_mwh$'),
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
        asset_id, capacity_mw, max(from_utc) as from_utc, bool_or(is_service_reported) as is_service_reported,
        sum(columns('^(failures|repairs|momentary)$'))::bigint,
        sum(columns(* exclude (asset_id, month, capacity_mw, from_utc, is_service_reported, failures, repairs, momentary)))
    from by_month where not $monthly group by asset_id, capacity_mw
)
select
    asset_id, asset_class, plant, length_km, asset_id in (from core.uncountable) as is_uncountable,
    summed.* exclude (asset_id, from_utc)
from summed join core.assets using (asset_id)
order by asset_id, from_utc;
