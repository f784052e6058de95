-- The loaded demand between two moments, either of which may be null. Demand with no times is given whole.
select time_utc as time, load_mw, wind_mw, solar_mw, hydro_mw
from core.demand
where coalesce(time_utc >= $from_utc::timestamp, true) and coalesce(time_utc < $to_utc::timestamp, true)
order by time_utc, source_id, row_number;
