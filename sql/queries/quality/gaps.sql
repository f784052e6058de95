select start_utc, end_utc, evidence as finding, null::varchar as asset_id from core.coverage_gaps
union all
-- A day that is missing for every asset is listed once.
select
    start_utc, end_utc,
    if(exists (from core.sources where covers_from_utc < u.end_utc and covers_to_utc > u.start_utc and kind = 'events'),
        'unreported_days', 'between_files'),
    case when count(*) = 1 then min(asset_id) end
from core.unreported u group by start_utc, end_utc
order by start_utc, end_utc;
