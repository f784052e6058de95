-- What names an event to a reader, and the row that it came from.
select
    event_key, event_id, type, start_utc, end_utc, case when not is_unsized then is_full_outage end as is_full_outage,
    mw_lost, file, sheet, row_number
from core.events
semi join damage_events using (event_key)
join core.sources using (source_id);
