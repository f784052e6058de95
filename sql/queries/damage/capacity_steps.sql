-- From which day each capacity holds, for the assets whose capacity changes.
select
    asset_id, capacity_mw, if(isfinite(step_from_utc), local_day(step_from_utc, $timezone), date '1800-01-01') as day
from core.capacity_steps order by day;
