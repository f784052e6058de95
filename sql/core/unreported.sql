-- The time that a daily source should have reported and did not. It is unknown, and so is not service.
-- An asset that an ordinary log also speaks of has none.
create or replace table core.unreported as
with daily as (from core.sources where kind = 'events' and covers_from_utc is not null),
days as materialized (
    select n.asset_id, source_id, start_utc, end_utc
    from raw.reported_days d semi join daily using (source_id) join core.asset_names n on n.typed = d.asset_id
),
assets as materialized (
    select asset_id, asset_id in (select asset_id from days) as is_by_level from core.assets
    where exists (from daily) and asset_id not in (
        select asset_id from current_events
        where exists (from daily) and source_id in (select source_id from core.sources anti join daily using (source_id))
    )
),
reported as (
    select asset_id, start_utc, end_utc from days
    union all
    -- A snapshot speaks for every asset. The edges close the time that the sources cover.
    select asset_id, covers_from_utc, covers_to_utc from assets, (
        select covers_from_utc, covers_to_utc, source_id in (select source_id from days) as has_levels from daily
        union all select unnest([min(covers_from_utc), max(covers_to_utc)]) as edge, edge, false from daily
    )
    where not (has_levels and is_by_level)
),
gaps as (
    select
        asset_id, start_utc as resumes_utc,
        max(end_utc) over (
            partition by asset_id order by start_utc, end_utc rows between unbounded preceding and 1 preceding
        ) as stops_utc
    from reported
)
select
    asset_id, greatest(stops_utc, observed_from_utc) as start_utc, least(resumes_utc, observed_to_utc) as end_utc,
    is_by_level
from gaps join assets using (asset_id) join core.assets using (asset_id)
where resumes_utc > stops_utc + interval 1 hour and start_utc < end_utc;
