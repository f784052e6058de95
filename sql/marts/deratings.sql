-- A share's hours are the difference of two readings of a clock that stops while it accrues nothing.
insert into mart.deratings by name
with clocks as materialized (
    select
        asset_number, moment,
        coalesce(sum(if(is_available, length_us, 0)) over earlier, 0)::bigint as available_us,
        coalesce(sum(if(state = 'reserve', length_us, 0)) over earlier, 0)::bigint as reserve_us,
        coalesce(sum(if(is_dominated, length_us * is_available::integer, 0)) over earlier, 0)::bigint as silenced_us,
        coalesce(sum(if(is_dominated and state = 'reserve', length_us, 0)) over earlier, 0)::bigint as silenced_reserve_us
    from sweep
    window earlier as (partition by asset_number order by moment rows between unbounded preceding and 1 preceding)
),
timed as (
    select
        s.asset_number, event_key, type, is_dominant, month, from_utc, to_utc, loss_w,
        (b.available_us - a.available_us - if(is_dominant, 0, b.silenced_us - a.silenced_us)) / 3.6e9 as hours,
        (b.reserve_us - a.reserve_us - if(is_dominant, 0, b.silenced_reserve_us - a.silenced_reserve_us)) / 3.6e9
            as reserve_h
    from monthly_shares s
    join clocks a on a.asset_number = s.asset_number and a.moment = s.from_utc
    join clocks b on b.asset_number = s.asset_number and b.moment = s.to_utc
    union all
    select
        asset_number, event_key, type, is_dominant, m.month,
        greatest(from_utc, m.start_utc), least(to_utc, m.end_utc), loss_w,
        hours_between(greatest(from_utc, m.start_utc), least(to_utc, m.end_utc)), 0
    from (select *, unnest(months_near(from_utc, to_utc)) as month_number from spans where is_alone and loss_w > 0)
    join core.months m using (month_number)
)
select
    event_key, asset_id, type, is_dominant, month, from_utc as start_utc, to_utc as end_utc,
    case when capacity_mw is not null then loss_w / 1e6 end as mw_lost, hours, reserve_h
from timed join scope using (asset_number)
where hours > 0;
