insert into mart.forced_runs by name
with unchanged as (
    select asset_id, max(end_utc) as unchanged_to_utc from mart.forced_runs semi join batch_assets using (asset_id) group by all
),
marked as (
    select
        asset_number, event_key, month, start_utc, end_utc,
        coalesce(epoch_us(start_utc) - epoch_us(lag(end_utc) over in_time) > $gap_us, true) as opens
    from mart.timeline join batch_assets using (asset_id) left join unchanged using (asset_id)
    where state = 'forced' and start_utc >= coalesce(unchanged_to_utc, '-infinity')
    window in_time as (partition by asset_number order by start_utc)
),
runs as (
    select
        asset_number, arg_min(event_key, start_utc) as event_key, arg_max(event_key, start_utc) as last_event_key,
        min(month) as month, max(month) as end_month, min(start_utc) as start_utc, max(end_utc) as end_utc,
        sum(epoch_us(end_utc) - epoch_us(start_utc)) / 3.6e9 as forced_h
    from (
        select *, sum(opens::integer) over (partition by asset_number order by start_utc rows unbounded preceding) as run
        from marked
    )
    group by asset_number, run
),
earlier as (
    select asset_number, max(coalesce(end_utc, 'infinity')) as out_until_utc
    from current_events join batch_assets using (asset_id)
    where type = 'forced' and is_full_outage and start_utc < observed_from_utc and end_utc is distinct from start_utc
    group by all
)
select
    s.asset_id, r.event_key, month, end_month, r.start_utc, r.end_utc, forced_h,
    coalesce(r.start_utc - to_microseconds($gap_us) <= least(out_until_utc, observed_from_utc) and out_until_utc is not null, false)
        or after_gap.asset_id is not null as is_carried_in,
    coalesce(e.end_utc <= r.end_utc, false) and before_gap.asset_id is null as is_repaired
from runs r
join batch_assets s using (asset_number)
join (select event_key, end_utc from current_events where type = 'forced') e on e.event_key = r.last_event_key
left join earlier using (asset_number)
-- Daily levels do not tell when an outage began or ended if the day beside it is missing.
left join (from core.unreported where is_by_level) after_gap on (after_gap.asset_id, after_gap.end_utc) = (s.asset_id, r.start_utc)
left join (from core.unreported where is_by_level) before_gap on (before_gap.asset_id, before_gap.start_utc) = (s.asset_id, r.end_utc);
