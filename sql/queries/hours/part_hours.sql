create or replace temp view part_hours as from window_hours;
