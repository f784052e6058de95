select
    load_id as load, loaded_utc, undone_utc is not null as is_undone,
    count(distinct file) as files, arg_min(file, source_id) as first_file,
    sum(rows_accepted + rows_duplicate + rows_skipped + rows_rejected) as rows_read,
    sum(columns('^rows_')),
    added as events_added, changed as events_changed, removed as events_removed,
    (select count(distinct month) from history.load_figures f where f.load_id = l.load_id) as months_changed
from raw.loads l join raw.sources using (load_id) left join history.load_events using (load_id)
group by load_id, loaded_utc, undone_utc, added, changed, removed
order by load_id;
