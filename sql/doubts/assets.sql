-- Assets that look wrong, each with a row that shows it. `effect` says what is in doubt: the whole
-- asset, or the difference between two capacities.
create or replace temp table doubted_assets as
with logged as materialized (
    select
        asset_id, plant, capacity_mw, source_id, as_of_utc, min(row_number) as row_number,
        event_key not in (select event_key from core.superseded) as is_current
    from core.event_versions where not is_cancelled group by all
),
plants as (
    -- A replaced row counts here: the other plant's event may be what replaced it.
    select asset_id, plant, source_id, row_number from logged where plant is not null and as_of_utc is null
    union all
    select n.asset_id, plant, source_id, min(row_number)
    from counted_rows('raw.assets') a join core.asset_names n on n.typed = a.asset_id
    where plant is not null and lower(n.typed) = lower(n.asset_id) group by all
),
differing as (
    select
        l.*, a.capacity_mw as used_mw, is_registered,
        count(*) filter (abs(l.capacity_mw / a.capacity_mw - 1) > 0.05) over (partition by asset_id) as others
    from logged l join core.assets a using (asset_id)
    where is_current and l.capacity_mw > 0 and as_of_utc is null and asset_id not in (select asset_id from core.capacity_steps)
),
earlier_capacities as (
    -- What registers that were loaded before said, even if a later edition has replaced them.
    select n.asset_id, capacity_mw, precedence, (precedence, valid_from, row_number) as age
    from raw.assets a join core.standing using (source_id) join core.asset_names n on n.typed = a.asset_id
    where capacity_mw > 0
)
select
    'id_at_two_plants' as finding, asset_id, max(source_id) as source_id,
    arg_max(row_number, (source_id, row_number)) as row_number, min(plant) as a, max(plant) as b, 'asset' as effect
from plants
group by asset_id
-- A register that is loaded again may rename a plant; within one file, or across logs, there is no such reason.
having count(distinct lower(plant)) > 1 and (
    count(distinct (source_id, lower(plant))) > count(distinct source_id)
    or count(distinct lower(plant)) filter (source_id in (select source_id from core.sources where kind = 'events')) > 1
)
union all
-- A register settles the capacity. Without one, the largest figure of the log is used, and its row is the one to check.
select
    'capacity_differs', asset_id,
    first(source_id order by is_registered = (capacity_mw = used_mw), source_id, row_number),
    first(row_number order by is_registered = (capacity_mw = used_mw), source_id, row_number),
    arg_max(capacity_mw, abs(capacity_mw - used_mw))::varchar, used_mw::varchar, if(is_registered, null, 'capacity')
from differing where others > 0
group by asset_id, used_mw, is_registered
union all
select
    'capacity_restated', asset_id, r.source_id, row_number, arg_max(e.capacity_mw, age)::varchar, r.capacity_mw::varchar,
    'capacity'
from (
    from register_capacities where capacity_mw > 0
    qualify valid_from = min(valid_from) over (partition by asset_id)
) r
join earlier_capacities e using (asset_id)
where e.precedence < r.file[2] and (asset_id, e.capacity_mw) not in (select (asset_id, capacity_mw) from register_capacities)
group by asset_id, r.source_id, row_number, r.capacity_mw
union all
select 'near_miss', asset_id, min(source_id), arg_min(row_number, (source_id, row_number)), resembles, null, 'asset'
from near_misses left join logged using (asset_id)
group by asset_id, resembles;
