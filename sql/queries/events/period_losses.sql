-- mart.event_losses inside [$start_utc, $end_utc), exact even where the period cuts a month.
create or replace temp table bounds as select $start_utc::timestamp as from_utc, $end_utc::timestamp as to_utc;

create or replace temp table cut_losses as
with cut as (
    select
        l.*, greatest(start_utc, from_utc) as a, least(end_utc, to_utc) as b,
        hours < hours_between(start_utc, end_utc) - 1e-9 as is_interrupted
    from mart.event_losses l, bounds
    where $is_month_cut and start_utc < to_utc and end_utc > from_utc and (start_utc < from_utc or end_utc > to_utc)
),
silencers as (
    -- The stretches in which a derating accrues nothing; they do not overlap one another.
    select asset_id, start_utc, end_utc, false as is_dominant from mart.timeline
    where state not in ('service', 'reserve') and asset_id in (select asset_id from cut where is_interrupted)
    union all
    select asset_id, greatest(t.start_utc, d.start_utc), least(t.end_utc, d.end_utc), true
    from mart.deratings d join mart.timeline t using (asset_id, month)
    where d.is_dominant and t.state in ('service', 'reserve') and t.start_utc < d.end_utc and t.end_utc > d.start_utc
        and asset_id in (select asset_id from cut where is_interrupted)
)
select event_key, asset_id, type, month, inside_h, mw_lost * inside_h as lost_mwh
from (
    select *, hours_between(a, b) - coalesce((
        select sum(hours_between(greatest(a, s.start_utc), least(b, s.end_utc))) from silencers s
        where c.is_interrupted and s.asset_id = c.asset_id and s.start_utc < b and s.end_utc > a
            and not (s.is_dominant and c.is_dominant)
    ), 0) as inside_h
    from cut c
);

create or replace temp view period_losses as
select event_key, asset_id, type, month, hours, lost_mwh
from mart.event_losses
where start_utc >= (select from_utc from bounds) and end_utc <= (select to_utc from bounds)
union all from cut_losses;
