-- A share's hours are the difference of two readings of a clock that stops while it accrues nothing.
insert into mart.deratings by name
with clocks as materialized (
    select
        asset_number, moment,
        sum(available) over so_far - available as available_us,
        sum(in_reserve) over so_far - in_reserve as reserve_us,
        sum(if(is_dominated, available, 0)) over so_far - if(is_dominated, available, 0) as silenced_us,
        sum(if(is_dominated, in_reserve, 0)) over so_far - if(is_dominated, in_reserve, 0) as silenced_reserve_us
    from (
        select *, if(is_available, length_us, 0) as available, if(state = 'reserve', length_us, 0) as in_reserve
        from sweep
    )
    window so_far as (rows between unbounded preceding and current row)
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
    case when capacity_mw is not null then loss_w / 1e6 end as mw_lost, hours, reserve_h, capacity_mw
from timed join scope using (asset_number)
where hours > 0;
