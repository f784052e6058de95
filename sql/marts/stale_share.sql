-- How much of the fleet's time is being built again.
select coalesce(
    sum(greatest(hours_between(since_utc, observed_to_utc), 0)) filter (since_utc is not null)
        / nullif(sum(hours_between(observed_from_utc, observed_to_utc)), 0),
    0
) as share
from core.assets left join stale using (asset_id);
