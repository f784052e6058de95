insert into history.load_events select $load_id, count(*), 0, 0 from current_events;
