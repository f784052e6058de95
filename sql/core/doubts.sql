-- The suspicions that can move a figure far, so that every answer mentions them.
create or replace table core.doubts as
with plants as (
    select asset_id, plant, source_id, min(row_number) as row_number
    from core.event_versions where plant is not null and as_of_utc is null and not is_cancelled group by all
    union all
    select n.asset_id, plant, source_id, min(row_number)
    from raw.assets a semi join core.sources using (source_id) join core.asset_names n on n.typed = a.asset_id
    where plant is not null and lower(n.typed) = lower(n.asset_id) group by all
)
select
    'id_at_two_plants' as finding, asset_id, max(source_id) as source_id,
    arg_max(row_number, (source_id, row_number)) as row_number, min(plant) as a, max(plant) as b
from plants
group by asset_id
-- A register that is loaded again may rename a plant; within one file, or across logs, there is no such reason.
having count(distinct lower(plant)) > 1 and (
    count(distinct (source_id, lower(plant))) > count(distinct source_id)
    or count(distinct lower(plant)) filter (source_id in (select source_id from core.sources where kind = 'events')) > 1
)
union all
-- A plan may move by months; a forced outage does not.
select 'id_reused', new.asset_id, new.source_id, new.row_number, new.event_id, strftime(min(old.start_utc), '%Y-%m-%d')
from (from versions where is_current and revision = -1 and as_of_utc is null and not is_cancelled) new
join (from versions semi join core.superseded using (event_key) where not is_current and not is_cancelled) old using (asset_id, event_id)
where old.end_utc < new.start_utc - interval 3 day and (old.type <> 'planned' or new.type <> 'planned')
group by new.asset_id, new.source_id, new.row_number, new.event_id
union all
-- A snapshot vouches for its open outages; elsewhere one followed by others has lost its end.
select distinct 'open_but_followed', o.asset_id, o.source_id, o.row_number, null, null
from (
    from core.events
    where end_utc is null and is_full_outage and source_id in (select source_id from core.sources where as_of_utc is null)
) o
semi join core.events later
    on later.asset_id = o.asset_id and later.start_utc > o.start_utc + interval 1 day and later.start_utc < $to_utc
    and (later.is_full_outage or later.type = 'reserve');
