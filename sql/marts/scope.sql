-- One batch of the stale assets; batches keep memory flat on a large log.
create or replace temp table scope as
select
    row_number() over (order by asset_id)::integer as asset_number,
    asset_id, capacity_mw, observed_from_utc, observed_to_utc, since_utc, since_month
from stale join core.assets using (asset_id)
where hash(asset_id) % $batches = $batch;

-- A plain filter reaches down into the view, where a join to scope would come only after all its work.
set variable batches = $batches;
set variable batch = $batch;
create or replace temp view batch_events as
from core.events where hash(asset_id) % getvariable('batches') = getvariable('batch');
