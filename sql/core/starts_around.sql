select
    count(*) filter (start_utc < $month_utc) as in_month_before,
    count(*) filter (start_utc >= $month_utc) as in_month
from current_events
where coalesce(end_utc, 'infinity') >= $month_utc and start_utc >= $month_before_utc and start_utc < $month_after_utc
    and not is_proposed and source_id in (select source_id from core.sources where covers_from_utc is null);
