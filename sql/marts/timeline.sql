-- `sweep` is stored in order of asset and time, and each asset's last row is plain service.
insert into mart.timeline by name
with changes as (
    from sweep
    qualify (state, event_key, is_unsized, forced_w, maintenance_w, planned_w, unstated_w) is distinct from
        lag((state, event_key, is_unsized, forced_w, maintenance_w, planned_w, unstated_w))
        over ()
),
stretches as (
    select
        asset_number, moment as from_utc, lead(moment) over () as to_utc, state, event_key, is_unsized,
        forced_w, maintenance_w, planned_w, unstated_w, lead(state) over () as next_state
    from changes
    union all
    select
        asset_number, from_utc, to_utc, if(is_derating, 'service', type), if(is_full_outage, event_key, null),
        is_derating and loss_w is null,
        if(type = 'forced', coalesce(loss_w, 0), 0), if(type = 'maintenance', coalesce(loss_w, 0), 0),
        if(type = 'planned', coalesce(loss_w, 0), 0), if(type = 'unstated', coalesce(loss_w, 0), 0),
        'service'
    from spans where is_alone
)
select
    asset_id, m.month, greatest(from_utc, m.start_utc) as start_utc, least(to_utc, m.end_utc) as end_utc,
    state, event_key, is_unsized, capacity_mw,
    forced_w / 1e6 as forced_derated_mw, maintenance_w / 1e6 as maintenance_derated_mw,
    planned_w / 1e6 as planned_derated_mw, unstated_w / 1e6 as unstated_derated_mw,
    state not in ('service', 'unreported') and next_state = 'service' and to_utc <= m.end_utc and to_utc < until_utc
        as ends_in_start
from (
    select *, unnest(months_near(from_utc, to_utc)) as month_number from stretches
    where state <> 'service' or is_unsized or forced_w + maintenance_w + planned_w + unstated_w > 0
)
join core.months m using (month_number)
join scope using (asset_number)
where from_utc < m.end_utc and to_utc > m.start_utc;

-- An outage that ends just as the capacity changes, as an uprate's does, also ends in a start.
update mart.timeline t set ends_in_start = true
from scope s join core.assets a using (asset_id)
where s.until_utc < a.observed_to_utc and (t.asset_id, t.end_utc) = (s.asset_id, s.until_utc)
    and state not in ('service', 'unreported')
    and not exists (from mart.timeline next where (next.asset_id, next.start_utc) = (s.asset_id, s.until_utc) and next.state <> 'service');
