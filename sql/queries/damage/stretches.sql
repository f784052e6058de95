-- Each event's share of the loss, in stretches over which nothing changes on its asset.
-- `damage_windows` is the period asked for, cut at month ends and at changes of price.
with chosen as (select asset_id, capacity_mw from selected_assets($classes, $plants, $assets)),
dominant as (select asset_id, month, start_utc, end_utc from mart.deratings where is_dominant),
undominated as (
    -- In a month with dominant deratings, the ordinary ones accrue only between them.
    select
        asset_id, month, start_utc as to_utc,
        lag(end_utc) over (partition by asset_id, month order by start_utc) as from_utc
    from dominant
    union all by name
    select asset_id, month, max(end_utc) as from_utc from dominant group by all
),
losses as (
    select
        event_key, asset_id, month, start_utc as from_utc, end_utc as to_utc,
        state = 'forced' as is_forced, true as is_full_outage, false as is_running,
        capacity_mw, capacity_mw as mw_lost, capacity_mw as unit_lost_mw,
        if(is_forced, capacity_mw, 0) as forced_lost_mw
    from mart.timeline join chosen using (asset_id)
    where event_key is not null and list_contains($types::varchar[], state)
    union all
    select
        d.event_key, d.asset_id, d.month,
        greatest(d.start_utc, t.start_utc, u.from_utc), least(d.end_utc, t.end_utc, u.to_utc),
        d.type = 'forced', false, t.state = 'service',
        c.capacity_mw, d.mw_lost,
        forced_derated_mw + maintenance_derated_mw + planned_derated_mw + unstated_derated_mw,
        forced_derated_mw
    from mart.deratings d
    join chosen c on c.asset_id = d.asset_id
    join mart.timeline t on t.asset_id = d.asset_id and t.month = d.month
        and t.start_utc < d.end_utc and t.end_utc > d.start_utc
    left join undominated u
        on u.asset_id = d.asset_id and u.month = if(d.is_dominant, null, d.month)
    where t.state in ('service', 'reserve') and list_contains($types::varchar[], d.type)
)
select
    * exclude (month, from_utc, to_utc, window_from_utc, window_to_utc),
    greatest(from_utc, window_from_utc) as start_utc, least(to_utc, window_to_utc) as end_utc
from losses
join (select month, window_number, window_from_utc, window_to_utc from damage_windows) using (month)
where start_utc < end_utc;
