-- Hours and counts for each row of `windows`: an asset, and a month or a part of one.
create or replace temp view window_hours as
with timed as (
    select
        t.*, least(t.end_utc, w.end_utc) = t.end_utc as ends_inside,
        epoch_us(least(t.end_utc, w.end_utc)) - epoch_us(greatest(t.start_utc, w.start_utc)) as us
    from mart.timeline t join windows w using (asset_id, month)
    where us > 0
),
facts as (
    select
        asset_id, month, capacity_mw, epoch_us(end_utc) - epoch_us(start_utc) as us, 'window' as state
    from windows
    union all by name
    select
        asset_id, month, us, state, (ends_in_start and ends_inside)::integer as starts,
        forced_derated_mw * us as forced, maintenance_derated_mw * us as maintenance,
        planned_derated_mw * us as planned, unstated_derated_mw * us as unstated, if(is_unsized, us, 0) as unsized
    from timed
    union all by name
    select asset_id, month, 1 as failures
    from mart.failures f join windows w using (asset_id, month)
    where f.start_utc >= w.start_utc and f.start_utc < w.end_utc
    union all by name
    select w.asset_id, w.month, 1 as repairs
    from mart.forced_runs f join windows w on f.asset_id = w.asset_id and f.end_month = w.month
    where is_repaired and f.end_utc > w.start_utc and f.end_utc <= w.end_utc
    union all by name
    select w.asset_id, w.month, is_momentary::integer as momentary, is_failed_start::integer as failed_starts
    from (
        select
            asset_id, start_utc, unnest(months_near(start_utc, start_utc)) as month_number,
            end_utc = start_utc as is_momentary, type_code in ('SF', 'sf', 'Sf') as is_failed_start
        from core.events where type = 'forced' and is_full_outage and (is_momentary or is_failed_start)
    ) e
    join core.months m using (month_number)
    join windows w on w.asset_id = e.asset_id and w.month = m.month
    where e.start_utc >= w.start_utc and e.start_utc < w.end_utc
),
summed as (
    select
        asset_id, month, max(capacity_mw) as capacity_mw,
        sum(case state when 'window' then us when 'inactive' then -us else 0 end)::bigint as period_us,
        sum(if(state = 'reserve', us, 0))::bigint as reserve_us,
        sum(if(state = 'forced', us, 0))::bigint as forced_us,
        sum(if(state = 'maintenance', us, 0))::bigint as maintenance_us,
        sum(if(state = 'planned', us, 0))::bigint as planned_us,
        sum(if(state = 'unstated', us, 0))::bigint as unstated_us,
        coalesce(sum(columns('^(forced|maintenance|planned|unstated|unsized)$')), 0)::double / 3.6e9,
        coalesce(sum(if(state = 'reserve', facts.forced, 0)), 0) / 3.6e9 as forced_in_reserve,
        coalesce(sum(columns('^(failures|repairs|momentary|starts|failed_starts)$')), 0)::integer
    from facts group by asset_id, month
)
select
    asset_id, month, period_us / 3.6e9 as period_h,
    (period_us - reserve_us - forced_us - maintenance_us - planned_us - unstated_us) / 3.6e9 as service_h,
    reserve_us / 3.6e9 as reserve_h, forced_us / 3.6e9 as forced_h, maintenance_us / 3.6e9 as maintenance_h,
    planned_us / 3.6e9 as planned_h, unstated_us / 3.6e9 as unstated_h,
    forced / coalesce(capacity_mw, 1) as forced_derated_h,
    maintenance / coalesce(capacity_mw, 1) as maintenance_derated_h,
    planned / coalesce(capacity_mw, 1) as planned_derated_h,
    unstated / coalesce(capacity_mw, 1) as unstated_derated_h,
    forced_in_reserve / coalesce(capacity_mw, 1) as forced_derated_reserve_h,
    unsized as unsized_h,
    capacity_mw * (forced_us + maintenance_us + planned_us + unstated_us) / 3.6e9
        + forced + maintenance + planned + unstated as lost_mwh,
    failures, repairs, momentary, starts, failed_starts
from summed;
