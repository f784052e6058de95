-- The stretches of each asset whose capacity changes. Before its first date, the log's figure holds, or else the first.
create or replace table core.capacity_steps as
with stated as (
    select asset_id, valid_from, capacity_mw from register_capacities where capacity_mw > 0
    union all
    select asset_id, '-infinity', logged_mw from core.known_assets
    where logged_mw > 0 and asset_id in (
        select asset_id from register_capacities group by all having isfinite(min(valid_from))
    )
),
changes as (
    from stated
    qualify capacity_mw is distinct from lag(capacity_mw) over (partition by asset_id order by valid_from)
)
select
    asset_id, capacity_mw,
    if(row_number() over in_time = 1, '-infinity', midnight_utc(valid_from, $timezone)) as step_from_utc,
    coalesce(midnight_utc(lead(valid_from) over in_time, $timezone), 'infinity') as step_to_utc
from changes semi join (from core.known_assets where capacity_mw > 0) using (asset_id)
window in_time as (partition by asset_id order by valid_from)
qualify count(*) over (partition by asset_id) > 1;
