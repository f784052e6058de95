-- For each asset that this change touches, the month from which its marts are built again.
create or replace temp table stale as
with touched as (
    -- The two days allow for a start that was read in an earlier zone.
    select asset_id, min(start_utc) - interval 2 day as moment from changed_events group by asset_id
    union all
    select unnest([a.asset_id, b.asset_id]), timestamp '0001-02-01'
    from core.asset_names a join names_before b using (typed) where a.asset_id <> b.asset_id
    union all
    select asset_id, timestamp '0001-02-01' from (
        (from core.capacity_steps except from steps_before) union all (from steps_before except from core.capacity_steps)
    )
    union all
    select asset_id, start_utc from (
        (from core.unreported except from unreported_before) union all (from unreported_before except from core.unreported)
    )
    union all
    select
        asset_id,
        case when (a.capacity_mw, a.observed_from_utc) is distinct from (b.capacity_mw, b.observed_from_utc)
            then timestamp '0001-02-01' else least(a.observed_to_utc, b.observed_to_utc) end
    from core.assets a full join assets_before b using (asset_id)
    where (a.capacity_mw, a.observed_from_utc, a.observed_to_utc)
        is distinct from (b.capacity_mw, b.observed_from_utc, b.observed_to_utc)
),
earliest as (
    -- A change can join or end a run of forced time that stopped just before it. Where overlap
    -- rules mix, a later derating can change how all the earlier ones combine.
    select
        asset_id,
        case when $mixes_rules then timestamp '0001-01-01'
            else min(moment) - to_microseconds($gap_us + 1) end as moment
    from touched group by asset_id
)
select
    asset_id,
    coalesce(m.month, date '0001-01-01') as since_month,
    greatest(m.start_utc, a.observed_from_utc) as since_utc
from earliest e
asof left join core.months m on e.moment >= m.start_utc
left join core.assets a using (asset_id);

delete from mart.timeline t using stale s where t.asset_id = s.asset_id and t.month >= s.since_month;
delete from mart.deratings t using stale s where t.asset_id = s.asset_id and t.month >= s.since_month;
delete from mart.capacity_months t using stale s where t.asset_id = s.asset_id and t.month >= s.since_month;
delete from mart.forced_runs t using stale s
where t.asset_id = s.asset_id and (t.end_month >= s.since_month or t.end_utc >= s.since_utc - to_microseconds($gap_us));
