-- Every figure that an inspection gave, with its source row. `measurement` is null for a stated condition.
with figures as (
    select asset_id, time_utc, source_id, row_number, null::varchar as measurement, condition as reading
    from core.inspections where condition is not null
    union all
    select asset_id, time_utc, source_id, row_number, unnest(map_keys(readings)), unnest(map_values(readings))
    from (select *, measurements::json::map(varchar, double) as readings from core.inspections)
)
select
    asset_id, time_utc, local_day(time_utc, $timezone) as inspected,
    measurement, reading, file, row_number as row
from figures join core.sources using (source_id) semi join core.assets using (asset_id)
order by time_utc, precedence, source_id, row_number, measurement;
