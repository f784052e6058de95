-- How the forced MW out, and the number of units fully out, change from each hour to the next. An hour is
-- read $read_at_h after its start. Hours are counted from the start of the period.
with stretches as (
    select
        ceil(hours_between($start_utc::timestamp, greatest(start_utc, $start_utc)) - $read_at_h)::bigint as first_hour,
        ceil(hours_between($start_utc::timestamp, least(end_utc, $end_utc)) - $read_at_h)::bigint as stop_hour,
        if(state = 'forced', capacity_mw, forced_derated_mw) as out_mw,
        (state = 'forced')::integer as units_out
    from mart.timeline semi join selected_assets($classes, $plants, $assets) using (asset_id)
    where (state = 'forced' or forced_derated_mw > 0) and capacity_mw > 0 and start_utc < $end_utc and end_utc > $start_utc
),
changes as (
    select first_hour as hour, out_mw, units_out from stretches
    union all
    select stop_hour, -out_mw, -units_out from stretches
)
select hour, sum(out_mw) as out_mw, sum(units_out)::bigint as units_out from changes group by hour;
