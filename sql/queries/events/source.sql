-- The cells of every row that spoke of one event, its current version first.
with target as (from core.event_versions where event_key = $event_key),
spoken as (
    -- Earlier editions too, which no longer count.
    select e.* replace (n.asset_id as asset_id, rezoned(start_utc, timezone, new_timezone) as start_utc)
    from raw.events e join core.standing using (source_id)
    join core.asset_names n on n.typed = coalesce(e.asset_code, e.asset_id)
    where n.asset_id = (select asset_id from target)
),
counting as (
    select event_key from core.event_versions anti join core.superseded using (event_key)
    where asset_id = (select asset_id from target)
),
versions as (
    select v.source_id, v.row_number, bool_or(v.event_key = t.event_key) as is_this,
        bool_or(v.event_key in (from counting)) as is_current
    from spoken v join target t using (asset_id)
    where v.event_id = t.event_id
        or ((v.event_id is null or t.event_id is null) and v.start_utc = t.start_utc and v.type = t.type)
    group by all
)
select
    load_id as load, file, sheet, row_number as row, is_current,
    unnest(header) as "column", unnest(string_split(cells, chr(31))) as value
from (
    select * from versions join raw.rows using (source_id, row_number) join raw.sources using (source_id)
    order by is_this desc, is_current desc, as_of_utc desc, source_id desc, row_number
    limit $limit
);
