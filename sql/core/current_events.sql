-- A build reads the events some twenty times, so the view is worked out once.
create or replace temp table current_events as
select * exclude (revision, cause, cause_code, component, repair_cost, row_number) from core.events;
