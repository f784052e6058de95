-- One batch of the stale assets; batches keep memory flat on a large log.
create or replace temp table batch_assets as
select row_number() over (order by asset_id)::integer as asset_number, asset_id, observed_from_utc, since_utc
from stale join core.assets using (asset_id)
where hash(asset_id) % $batches = $batch;

-- The overlap rules need one capacity, so an asset whose capacity changes has a number for each.
create or replace temp table scope as
select
    row_number() over (order by asset_id, from_utc)::integer as asset_number,
    asset_id, capacity_mw, greatest(b.since_utc, from_utc) as since_utc, to_utc as until_utc
from batch_assets b join core.asset_spans using (asset_id)
where b.since_utc < to_utc;

create or replace temp view window_spans as
select asset_id, capacity_mw, since_utc as from_utc, until_utc as to_utc from scope;
create or replace temp view window_events as from current_events;
