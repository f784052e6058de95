-- The versions that do not count, and why. An event is its asset and event_id or, with no id, its asset,
-- start and type. The highest revision wins, then the newest snapshot, then the later file.
create or replace temp table rivals as
with slots as (
    select hash(asset_id, start_utc, type) as slot from core.event_versions group by all having count(*) > 1
),
ids as (
    select hash(asset_id, event_id) as id from core.event_versions
    where event_id is not null group by all having count(*) > 1
)
-- Most events have one version; sorting only the others keeps a large log quick.
select
    event_key, source_id, row_number, asset_id, event_id, type, start_utc, end_utc, is_cancelled, content,
    precedence, as_of_utc, coalesce(revision, -1) as revision
from core.event_versions
where hash(asset_id, start_utc, type) in (select slot from slots)
    or (event_id is not null and hash(asset_id, event_id) in (select id from ids));

create or replace temp table versions as
with named as (
    -- A row with no id is the same event as the one row with an id that another file has in its place.
    select asset_id, start_utc, type, min(event_id) as event_id, list(distinct precedence) as files
    from rivals
    where event_id is not null and exists (from rivals where event_id is null)
    group by all having count(distinct event_id) = 1
),
identified as (
    select r.* replace (coalesce(r.event_id, n.event_id) as event_id)
    from rivals r
    left join named n
        on (n.asset_id, n.start_utc, n.type) = (r.asset_id, r.start_utc, r.type)
        and r.event_id is null and not list_contains(n.files, r.precedence)
)
select
    *,
    hash(asset_id, event_identity(event_id, type, start_utc)) as identity,
    rank() over (
        partition by asset_id, event_identity(event_id, type, start_utc)
        order by revision desc, as_of_utc desc nulls last, precedence desc
    ) = 1 as is_current
from identified;

create or replace table core.superseded as
with current as (
    select *, row_number() over (partition by asset_id, identity, content order by event_key) > 1 as is_repeat
    from versions where is_current
),
corrected as (
    -- Rows of one id in one file are its successive stretches; where they collide, the lower row corrects.
    select distinct earlier.event_key
    from current earlier
    join current later using (asset_id, event_id)
    where later.event_key > earlier.event_key and not later.is_repeat and not earlier.is_repeat
        and earlier.as_of_utc is null
        and (
            later.start_utc = earlier.start_utc
            or (later.start_utc < coalesce(earlier.end_utc, 'infinity')
                and earlier.start_utc < coalesce(later.end_utc, 'infinity'))
        )
)
select event_key, 'replaced' as reason from versions where not is_current
union all select event_key, 'repeated' from current where is_repeat
union all select event_key, 'corrected' from corrected;
