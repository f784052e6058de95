-- Time under forced deratings, for each asset, month and band of depth. A band includes its upper edge.
-- For an asset with no capacity, the timeline holds the share lost in place of MW.
with stretches as (
    select
        asset_id, month, start_utc, end_utc, observed_from_utc, forced_derated_mw / coalesce(t.capacity_mw, 1) as depth,
        1 + len(list_filter($edges::double[], lambda edge: depth > edge + 1e-9)) as band
    from mart.timeline t join selected_assets($classes, $plants, $assets) using (asset_id)
    where forced_derated_mw > 0 and start_utc < $end_utc and end_utc >= $start_utc
),
marked as (
    select
        *, hours_between(greatest(start_utc, $start_utc), least(end_utc, $end_utc)) as hours,
        start_utc >= $start_utc and start_utc > observed_from_utc
            and (lag(end_utc) over in_time is distinct from start_utc or lag(band) over in_time <> band) as is_entry
    from stretches
    window in_time as (partition by asset_id order by start_utc)
)
select
    asset_id, month, band, sum(hours) as derated_h, sum(hours * depth) as equivalent_h,
    count(*) filter (is_entry) as entries
from marked where hours > 0 group by all;
