-- What stood before this change, to find what it touches.
create or replace temp table sources_before as select source_id, is_past_snapshot from core.sources;
create or replace temp table superseded_before as select event_key from core.superseded;
create or replace temp table standing_before as select source_id, precedence, kind from core.standing;
create or replace temp table replaced_before as select source_id, row_number from core.replaced_rows;
create or replace temp table steps_before as from core.capacity_steps;
create or replace temp table unreported_before as from core.unreported;
create or replace temp table names_before as from core.asset_names;
create or replace temp table assets_before as from core.assets;

create or replace temp view fleet_figures as
from (
    select
        month, sum(failures)::double as failures, sum(forced_h) as forced_h,
        sum(maintenance_h) as maintenance_h, sum(planned_h) as planned_h,
        sum(lost_mwh) as lost_mwh, sum(period_h) as period_h
    from mart.capacity_months group by month
) unpivot (value for figure in (failures, forced_h, maintenance_h, planned_h, lost_mwh, period_h));

create or replace temp table figures_before as from fleet_figures;
