create or replace temp view part_hours as from mart.capacity_months limit 0;
