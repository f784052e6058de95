-- Ages in years, from the register: when each asset came under watch, and when it left or the period ended.
with dated as (
    select
        *, midnight_utc(commissioned, $timezone) as born_utc, midnight_utc(retired, $timezone) as retired_utc,
        coalesce(retired_utc <= $end_utc, false) as is_retired
    from selected_assets($classes, $plants, $assets)
)
select
    asset_id, asset_class, plant,
    hours_between(born_utc, greatest(born_utc, $start_utc)) / 24 / $days_per_year::double as entry,
    hours_between(born_utc, least(retired_utc, $end_utc)) / 24 / $days_per_year::double as time,
    is_retired and coalesce(is_retired_by_failure, false) as event,
    is_retired, is_retired and is_retired_by_failure is null as is_reason_unknown,
    coalesce(retired_utc <= $start_utc, false) as is_retired_earlier
from dated
where born_utc is null or born_utc < $end_utc;
