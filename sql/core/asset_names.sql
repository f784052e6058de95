-- Each id as typed, and the asset it means: letter case is ignored, and aliases and codes are followed.
create or replace table core.asset_names as
with recursive aliases as (
    select lower(alias) as name, arg_max(asset_id, (precedence, source_id, row_number)) as target
    from counted_rows('raw.aliases')
    where lower(alias) <> lower(asset_id)
    group by all
),
links as (from aliases union all from code_names anti join aliases using (name)),
reached(name, target) as (
    select name, lower(target) from links
    union
    select reached.name, lower(links.target) from reached join links on links.name = reached.target
),
resolved as (
    -- Aliases that lead in a circle all join the first of them.
    select name, coalesce(min(target) filter (target not in (select name from links)), min(target)) as folded
    from reached group by name
),
mentions as (
    select asset_id as typed, 1 as standing, count(*) as uses
    from counted_rows('raw.assets') group by all
    union all select target, 2, 1 from links
    union all select coalesce(asset_code, asset_id) as id, 3, count(*) from counted_rows('raw.events') where id is not null group by all
    union all select distinct asset_id, 4, 1 from counted_rows('raw.reported_days')
    union all select distinct asset_id, 4, 1 from counted_rows('raw.performance')
    union all select distinct asset_id, 4, 1 from counted_rows('raw.schedule')
    union all select distinct asset_id, 4, 1 from counted_rows('raw.inspections')
),
folded as (
    select mentions.*, coalesce(folded, lower(typed)) as folded
    from mentions left join resolved on name = lower(typed)
)
select distinct
    typed,
    first(typed) over (partition by folded order by lower(typed) <> folded, standing, uses desc, typed) as asset_id
from folded;
