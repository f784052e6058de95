from core.coverage_gaps order by start_utc;
