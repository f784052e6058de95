-- The first and last year in which DuckDB's rules for a zone are not ours.
select year(min(moment_utc)) as first_year, year(max(moment_utc)) as last_year
from zone_samples where timezone($zone::varchar, timezone('UTC', moment_utc)) <> local;
