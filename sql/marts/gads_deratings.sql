-- Ordinary deratings under the gads rule, in the order in which their losses are fixed.
select event_key, asset_number, epoch_us(start_utc) as start_us, epoch_us(end_utc) as end_us, capacity_mw, mw_left,
    least(mw_lost, capacity_mw) as mw_lost
from current_events join scope using (asset_id)
where overlap = 'gads' and is_derating and not is_dominant and capacity_mw is not null
    and end_utc is distinct from start_utc
order by asset_number, start_utc, current_events.mw_lost, type_rank(type), end_utc desc nulls first, event_key;
