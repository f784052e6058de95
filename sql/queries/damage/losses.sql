-- Each event's own share of the loss, cut to `damage_windows`: the period asked for, in pieces that
-- end at month ends and at changes of price.
with dominant as (select asset_id, month, start_utc, end_utc from mart.deratings where is_dominant),
undominated as (
    -- In a month with dominant deratings, the ordinary ones accrue only between them.
    select
        asset_id, month, start_utc as to_utc,
        lag(end_utc) over (partition by asset_id, month order by start_utc) as from_utc
    from dominant
    union all by name
    select asset_id, month, max(end_utc) as from_utc from dominant group by all
),
clipped as (
    select
        event_key, l.asset_id, l.month, window_number, type = 'forced' as is_forced, is_full_outage, mw_lost,
        a.capacity_mw is null as is_unrated,
        greatest(l.start_utc, u.from_utc, window_from_utc) as start_utc,
        least(l.end_utc, u.to_utc, window_to_utc) as end_utc
    from mart.event_losses l
    join selected_assets($classes, $plants, $assets) a using (asset_id)
    join damage_windows w on w.month = l.month
    left join undominated u
        on u.asset_id = l.asset_id and u.month = if(is_dominant or is_full_outage, null, l.month)
    where list_contains($types::varchar[], type)
)
from clipped where start_utc < end_utc;
