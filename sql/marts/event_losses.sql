-- Each event's own hours and energy, with no hour charged twice. Sums agree with mart.asset_months.
create or replace view mart.event_losses as
select
    event_key, asset_id, state as type, true as is_full_outage, false as is_dominant, month, start_utc, end_utc,
    capacity_mw as mw_lost, hours_between(start_utc, end_utc) as hours, 0::double as reserve_h,
    capacity_mw * hours_between(start_utc, end_utc) as lost_mwh
from mart.timeline
where event_key is not null
union all
select
    event_key, asset_id, type, false, is_dominant, month, start_utc, end_utc, mw_lost, hours, reserve_h,
    mw_lost * hours
from mart.deratings;
