update raw.loads set undone_utc = $now_utc where load_id = $load_id;
