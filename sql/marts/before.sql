-- What stood before this change, to find what it touches.
create or replace temp view event_states as
select
    event_key, asset_id, start_utc,
    hash(asset_id, coalesce('#' || event_id, type || epoch_us(start_utc))) as identity,
    hash(asset_id, type, start_utc, end_utc, is_full_outage, mw_lost, mw_left, lost_share, overlap,
        is_dominant, type_code, cause, component) as state,
    case when is_derating then overlap = 'deepest' end as is_deepest
from core.events;

create or replace temp table events_before as from event_states;
create or replace temp table assets_before as from core.assets;

create or replace temp view fleet_figures as
from (
    select
        month, sum(failures)::double as failures, sum(forced_h) as forced_h,
        sum(maintenance_h) as maintenance_h, sum(planned_h) as planned_h,
        sum(lost_mwh) as lost_mwh, sum(period_h) as period_h
    from mart.asset_months group by month
) unpivot (value for figure in (failures, forced_h, maintenance_h, planned_h, lost_mwh, period_h));

create or replace temp table figures_before as from fleet_figures;
