-- The months that the selection cuts short, which the monthly mart cannot answer.
create or replace temp table window_spans as
select
    asset_id, capacity_mw,
    greatest(m.start_utc, s.from_utc, $start_utc) as from_utc, least(m.end_utc, s.to_utc, $end_utc) as to_utc
from core.asset_spans s semi join selected_assets($classes, $plants, $assets) using (asset_id), core.months m
where list_contains($part_months::date[], month)
    and greatest(m.start_utc, s.from_utc, $start_utc) < least(m.end_utc, s.to_utc, $end_utc);

create or replace temp view window_events as from core.events;
