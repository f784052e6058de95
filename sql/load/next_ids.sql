select
    (select coalesce(max(load_id), 0) + 1 from raw.loads) as load_id,
    (select coalesce(max(source_id), 0) + 1 from raw.sources) as source_id,
    (select coalesce(max(event_key), 0) + 1 from raw.events) as event_key;
