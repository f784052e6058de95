-- The months that the selection cuts short, which the monthly mart cannot answer.
create or replace temp table window_spans as
select
    asset_id, capacity_mw,
    greatest(m.start_utc, observed_from_utc, $start_utc) as from_utc,
    least(m.end_utc, observed_to_utc, $end_utc) as to_utc
from selected_assets($classes, $plants, $assets), core.months m
where list_contains($part_months::date[], month) and from_utc < to_utc;
