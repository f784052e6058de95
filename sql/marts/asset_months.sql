insert into mart.capacity_months by name from window_hours;

create or replace view mart.asset_months as
select
    asset_id, month, sum(columns('_h$|^lost_mwh$')),
    sum(columns('^(failures|repairs|momentary|starts|failed_starts)$'))::integer
from mart.capacity_months group by asset_id, month;
