-- How much of each figure rests on a doubt, month by month. What is left out of the period has no month.
insert into core.doubt_amounts
with counted as (
    select
        doubt, d.asset_id, month, d.type, sum(hours) filter (is_full_outage) as hours, sum(lost_mwh) as lost_mwh
    from (from core.doubts where effect = 'counted') d join mart.event_losses using (event_key)
    group by all
    union all
    select doubt, asset_id, month, type, hours_between(greatest(d.start_utc, m.start_utc), least(d.end_utc, m.end_utc)), null
    from core.doubts d join core.months m on d.start_utc < m.end_utc and coalesce(d.end_utc, 'infinity') > m.start_utc
    where effect = 'counted' and type = 'reserve'
),
absent as (
    -- What a reused id leaves out is the events that it replaced.
    select doubt, d.asset_id, coalesce(v.event_key, d.event_key) as event_key
    from core.doubts d
    left join (from versions where not is_current and not is_cancelled) v
        on finding = 'id_reused' and (v.asset_id, v.event_id) = (d.asset_id, d.a) and v.end_utc < d.start_utc
    where effect = 'left_out'
),
left_out as (
    select
        doubt, absent.asset_id, null::date as month, r.type, hours_between(r.start_utc, r.end_utc) as length_h,
        coalesce(e.mw_lost, r.mw_lost, if(r.asset_code = r.plant_code, r.capacity_mw, a.capacity_mw) - r.mw_available) as mw,
        coalesce(is_full_outage, mw is null or mw >= a.capacity_mw) as is_full
    from absent join raw.events r using (event_key) join core.assets a on a.asset_id = absent.asset_id
    left join (
        select event_key, is_full_outage, mw_lost from current_events where event_key in (select event_key from absent)
    ) e using (event_key)
    where type_rank(r.type) is not null
),
differences as (
    select *, abs(try_cast(a as double) - try_cast(b as double)) as difference from core.doubts where effect = 'other_figure'
),
disputed as (
    select
        doubt, asset_id, month, type, null as hours,
        difference * hours_between(greatest(d.start_utc, m.start_utc), least(d.end_utc, m.end_utc)) as lost_mwh
    from differences d join core.months m on d.start_utc < m.end_utc and coalesce(d.end_utc, 'infinity') > m.start_utc
    where finding <> 'lengths_differ'
    union all
    select doubt, d.asset_id, month, d.type, if(is_derating, null, difference), difference * mw_lost
    from differences d join core.months m on d.start_utc >= m.start_utc and d.start_utc < m.end_utc
    join (
        select event_key, is_derating, mw_lost from current_events where other_duration_h is not null
    ) using (event_key)
    where finding = 'lengths_differ'
),
of_customers as (
    select doubt, d.asset_id, date_trunc('month', day)::date as month, customers, customers * duration_min as customer_min
    from (from core.doubts where effect = 'counted') d join core.interruptions using (event_key)
    union all
    select doubt, absent.asset_id, null, customers, customers * hours_between(start_utc, end_utc) * 60
    from absent join raw.events using (event_key) where customers > 0
),
of_events as (
    from counted
    union all from disputed
    union all select doubt, asset_id, month, type, if(is_full, length_h, null), mw * length_h from left_out
)
from (
    select doubt, asset_id, month, type || '_h' as figure, hours as amount from of_events
    -- The hours of an area mean little, and a count of customers does not change an asset's hours.
    where not $are_areas
        and doubt not in (select doubt from core.doubts where finding in ('above_customers_served', 'same_group_twice', 'group_or_correction'))
    union all
    select doubt, asset_id, month, unnest(['customers', 'customer_min']), unnest([customers, customer_min]) from of_customers
    union all
    select doubt, asset_id, month, unnest(['lost_mwh', if(type = 'forced', 'forced_mwh', null)]), lost_mwh from of_events
    union all
    select doubt, asset_id, month, 'period_h', sum(period_h)
    from (from core.doubts where effect = 'asset') join mart.capacity_months using (asset_id)
    group by all
    union all
    -- A derating that states its own loss does not depend on the capacity.
    select doubt, d.asset_id, month, unnest(['lost_mwh', if(l.type = 'forced', 'forced_mwh', null)]),
        hours * abs(try_cast(a as double) - try_cast(b as double)) * coalesce(lost_share, 1)
    from (select doubt, asset_id, a, b from core.doubts where effect = 'capacity') d
    join mart.event_losses l using (asset_id)
    join (select event_key, mw_lost as stated_mw, lost_share from raw.events) using (event_key)
    where is_full_outage or stated_mw is null
)
where amount > 0 and figure is not null;

select count(distinct doubt) as doubts from core.doubt_amounts;
