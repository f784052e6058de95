-- Each asset's service hours since observation began, at the moments that bound its spells of uptime:
-- 'failure', 'carried_in' (out when observation began), 'new' (commissioned), 'from' of the period, and
-- 'to' for each of $ends, the moments (`as_of`) at which to stop looking.
with assets as (
    select
        *, greatest(observed_from_utc, $start_utc) as from_utc, least(observed_to_utc, $end_utc) as to_utc
    from selected_assets($classes, $plants, $assets) anti join core.uncountable using (asset_id) where from_utc < to_utc
),
marks as (
    select asset_id, start_utc as moment, if(is_carried_in, 'carried_in', 'failure') as mark, event_key
    from mart.forced_runs semi join assets using (asset_id) where start_utc < $end_utc
    union all by name
    select asset_id, observed_from_utc as moment, 'new' as mark
    from assets where midnight_utc(commissioned, $timezone) = observed_from_utc
    union all by name
    select asset_id, from_utc as moment, 'from' as mark from assets
    union all by name
    select asset_id, least(to_utc, as_of) as moment, 'to' as mark, as_of
    from assets, unnest($ends::timestamp[]) ends(as_of) where from_utc < as_of
),
idle as (
    select
        asset_id, start_utc, end_utc,
        sum(epoch_us(end_utc) - epoch_us(start_utc)) over (
            partition by asset_id order by start_utc rows unbounded preceding
        )::bigint as idle_by_end_us
    from mart.timeline semi join assets using (asset_id) where state <> 'service'
),
logged as (
    select
        m.*,
        (
            epoch_us(moment) - epoch_us(observed_from_utc)
            - coalesce(idle_by_end_us - greatest(epoch_us(i.end_utc) - epoch_us(moment), 0), 0)
        ) / 3.6e9 as logged_h
    from marks m join assets using (asset_id)
    asof left join idle i on m.asset_id = i.asset_id and moment >= i.start_utc
),
-- Where service hours are reported, the clock runs faster or slower through that month.
reports as (
    select
        asset_id, c.start_utc, m.service_h as month_h,
        sum(m.service_h) over so_far - m.service_h as logged_before_h,
        if(p.service_h is null, 0, least(p.service_h, m.service_h + m.reserve_h) - m.service_h) as extra_h,
        sum(if(p.service_h is null, 0, least(p.service_h, m.service_h + m.reserve_h) - m.service_h)) over so_far
            as extra_by_end_h
    from (
        from mart.asset_months
        where asset_id in (select asset_id from core.performance semi join assets using (asset_id) where service_h is not null)
    ) m
    join core.months c using (month) left join core.performance p using (asset_id, month)
    window so_far as (partition by asset_id order by month rows unbounded preceding)
)
select
    l.asset_id, a.asset_class, a.plant, mark, moment, as_of,
    round(
        logged_h + coalesce(extra_by_end_h, 0)
        - coalesce(extra_h * (1 - coalesce((logged_h - logged_before_h) / nullif(month_h, 0), 1)), 0), 7
    ) as clock_h,
    case $origin::varchar when 'cause' then coalesce(e.cause, e.cause_code) when 'component' then e.component end as origin
from logged l join assets a using (asset_id)
asof left join reports r on l.asset_id = r.asset_id and moment >= r.start_utc
left join (from core.events where $origin::varchar is not null) e using (event_key);
