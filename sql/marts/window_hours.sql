-- Hours and counts for each month of each row of `window_spans`: an asset and a stretch of time at one capacity.
-- `window_events` are the current events.
-- Microseconds are summed as doubles: exact at this size, and far quicker than DuckDB's 128-bit sums.
create or replace temp view window_hours as
with timed as (
    select
        asset_id, from_utc, month,
        sum(if(state in ('inactive', 'unreported'), us, 0)) as inactive_us, sum(if(state = 'reserve', us, 0)) as reserve_us,
        sum(if(state = 'forced', us, 0)) as forced_us, sum(if(state = 'maintenance', us, 0)) as maintenance_us,
        sum(if(state = 'planned', us, 0)) as planned_us, sum(if(state = 'unstated', us, 0)) as unstated_us,
        sum(forced_derated_mw * us) as forced_mw_us, sum(maintenance_derated_mw * us) as maintenance_mw_us,
        sum(planned_derated_mw * us) as planned_mw_us, sum(unstated_derated_mw * us) as unstated_mw_us,
        sum(if(state = 'reserve', forced_derated_mw * us, 0)) as in_reserve_mw_us,
        sum(if(is_unsized, us, 0)) as unsized_us,
        count(*) filter (ends_in_start and end_utc <= to_utc) as starts
    from (
        select
            t.*, from_utc, to_utc,
            (epoch_us(least(end_utc, to_utc)) - epoch_us(greatest(start_utc, from_utc)))::double as us
        from mart.timeline t join window_spans using (asset_id)
        where start_utc < to_utc and end_utc > from_utc
    )
    group by asset_id, from_utc, month
),
counted as (
    select asset_id, from_utc, month, count(*) filter (mark = 1) as failures, count(*) filter (mark = 2) as repairs,
        count(*) filter (mark = 3) as momentary, count(*) filter (mark = 4) as failed_starts
    from (
        select asset_id, from_utc, month, 1 as mark from mart.failures join window_spans using (asset_id)
        where start_utc >= from_utc and start_utc < to_utc
        union all
        select asset_id, from_utc, end_month, 2 from mart.forced_runs join window_spans using (asset_id)
        where is_repaired and end_utc > from_utc and end_utc <= to_utc
        union all
        select asset_id, from_utc, month, unnest(marks)
        from (
            select asset_id, from_utc, start_utc, [if(end_utc = start_utc, 3, 0), if(is_failed_start(type_code), 4, 0)] as marks
            from window_events join window_spans using (asset_id)
            where type = 'forced' and is_full_outage and (end_utc = start_utc or is_failed_start(type_code))
                and start_utc >= from_utc and start_utc < to_utc
        ) e
        asof join core.months m on e.start_utc >= m.start_utc
    )
    group by asset_id, from_utc, month
),
unsized as (
    select
        asset_id, from_utc, month, sum(if(mw_lost is null, us, 0)) as unknown_us,
        count(mw_lost) > 0 as has_stated_mw,
        sum(mw_lost * us) filter (type = 'forced') as forced_stated_us,
        sum(mw_lost * us) filter (type = 'maintenance') as maintenance_stated_us,
        sum(mw_lost * us) filter (type = 'planned') as planned_stated_us,
        sum(mw_lost * us) filter (type = 'unstated') as unstated_stated_us
    from (
        select d.*, from_utc, (epoch_us(least(end_utc, to_utc)) - epoch_us(greatest(start_utc, from_utc)))::double as us
        from mart.deratings d join window_spans using (asset_id)
        where (d.capacity_mw is null or mw_lost is null) and start_utc < to_utc and end_utc > from_utc
    )
    group by asset_id, from_utc, month
),
windows as (
    select
        asset_id, from_utc, capacity_mw, month, greatest(start_utc, from_utc) as begins_utc,
        epoch_us(least(end_utc, to_utc)) - epoch_us(greatest(start_utc, from_utc)) as window_us
    from (select *, unnest(months_near(from_utc, to_utc)) as month_number from window_spans where from_utc < to_utc)
    join core.months using (month_number)
    where window_us > 0
),
summed as (
    select
        asset_id, month, begins_utc, capacity_mw, coalesce(capacity_mw, 1) * 3.6e9 as per_equivalent_h, has_stated_mw,
        coalesce(columns('_us$'), 0),
        coalesce(columns('^(failures|repairs|momentary|starts|failed_starts)$'), 0)::integer
    from windows left join timed using (asset_id, from_utc, month) left join counted using (asset_id, from_utc, month)
    left join unsized using (asset_id, from_utc, month)
)
select
    asset_id, month, begins_utc as from_utc, capacity_mw, (window_us - inactive_us) / 3.6e9 as period_h,
    (window_us - inactive_us - reserve_us - forced_us - maintenance_us - planned_us - unstated_us) / 3.6e9
        as service_h,
    reserve_us / 3.6e9 as reserve_h, forced_us / 3.6e9 as forced_h, maintenance_us / 3.6e9 as maintenance_h,
    planned_us / 3.6e9 as planned_h, unstated_us / 3.6e9 as unstated_h,
    forced_mw_us / per_equivalent_h as forced_derated_h,
    maintenance_mw_us / per_equivalent_h as maintenance_derated_h,
    planned_mw_us / per_equivalent_h as planned_derated_h,
    unstated_mw_us / per_equivalent_h as unstated_derated_h,
    in_reserve_mw_us / per_equivalent_h as forced_derated_reserve_h,
    unsized_us / 3.6e9 as unsized_h,
    (unknown_us + if(capacity_mw is null, forced_us + maintenance_us + planned_us + unstated_us, 0)) / 3.6e9
        as unknown_loss_h,
    coalesce(capacity_mw * forced_us + forced_mw_us, if(has_stated_mw, forced_stated_us, null)) / 3.6e9
        as forced_mwh,
    coalesce(capacity_mw * maintenance_us + maintenance_mw_us, if(has_stated_mw, maintenance_stated_us, null)) / 3.6e9
        as maintenance_mwh,
    coalesce(capacity_mw * planned_us + planned_mw_us, if(has_stated_mw, planned_stated_us, null)) / 3.6e9
        as planned_mwh,
    coalesce(capacity_mw * unstated_us + unstated_mw_us, if(has_stated_mw, unstated_stated_us, null)) / 3.6e9
        as unstated_mwh,
    forced_mwh + maintenance_mwh + planned_mwh + unstated_mwh as lost_mwh,
    failures, repairs, momentary, starts, failed_starts
from summed;
