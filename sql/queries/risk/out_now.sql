-- The assets in a forced outage at the moment.
select distinct asset_id from mart.forced_runs
where start_utc < $moment and (end_utc > $moment or (end_utc = $moment and not is_repaired));
