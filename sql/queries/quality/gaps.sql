select start_utc, end_utc, evidence as finding, null::varchar as asset_id from core.coverage_gaps
union all
-- A day that is missing for every asset is listed once.
select start_utc, end_utc, 'unreported_days', case when count(*) = 1 then min(asset_id) end
from core.unreported group by start_utc, end_utc
order by start_utc, end_utc;
