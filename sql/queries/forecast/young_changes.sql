-- The same for the first $young_h of each failure and forced derating, with the sum of their squared MW.
with young as (
    select f.asset_id, start_utc, end_utc, start_utc as began_utc, coalesce(s.capacity_mw, a.capacity_mw) as mw
    from mart.failures f join core.assets a on a.asset_id = f.asset_id
    left join core.capacity_steps s on s.asset_id = f.asset_id and start_utc >= step_from_utc and start_utc < step_to_utc
    union all
    select d.asset_id, d.start_utc, d.end_utc, e.start_utc, d.mw_lost
    from mart.deratings d join core.event_versions e using (event_key)
    where d.type = 'forced'
),
stretches as (
    select
        ceil(hours_between($start_utc::timestamp, greatest(start_utc, $start_utc)) - $read_at_h)::bigint as first_hour,
        ceil(hours_between($start_utc::timestamp, least(end_utc, began_utc + to_hours($young_h), $end_utc)) - $read_at_h)::bigint
            as stop_hour,
        mw
    from young semi join selected_assets($classes, $plants, $assets) using (asset_id)
    where mw > 0 and stop_hour > first_hour
),
changes as (
    select first_hour as hour, mw as young_mw, mw ^ 2 as young_mw2 from stretches
    union all
    select stop_hour, -mw, -(mw ^ 2) from stretches
)
select hour, sum(young_mw) as young_mw, sum(young_mw2) as young_mw2 from changes group by hour;
