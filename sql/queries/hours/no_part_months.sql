create or replace temp view part_hours as from mart.asset_months limit 0;
