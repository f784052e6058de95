-- Planned and maintenance outages from a moment on. One with no end is not a plan, and is left out.
select asset_id, greatest(start_utc, $from_utc::timestamp) as start_utc, end_utc, mw_lost
from core.events
where type in ('planned', 'maintenance') and mw_lost > 0 and end_utc > $from_utc::timestamp
order by start_utc, asset_id;
