create or replace temp table stale as
select asset_id, date '0001-01-01' as since_month, observed_from_utc as since_utc from core.assets;

delete from mart.timeline;
delete from mart.deratings;
delete from mart.forced_runs;
delete from mart.capacity_months;
