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
    hash(mw_lost, mw_available, net_available_mw, lost_share) as depth,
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
by_file as (
    select
        identity, precedence, max(coalesce(end_utc, 'infinity')) as end_utc,
        min(min(start_utc)) over later_files as resumes_utc, bool_or(bool_or(is_cancelled)) over later_files as is_dropped
    from versions where event_id is not null and as_of_utc is null and revision = -1
    group by identity, precedence
    window later_files as (partition by identity order by precedence rows between 1 following and unbounded following)
),
continued as (
    -- Monthly exports cut an outage at the month's end and carry its id on: the later file adds to it.
    select identity, precedence from by_file
    where not is_dropped and end_utc between resumes_utc - interval 1 minute and resumes_utc
        and resumes_utc = midnight_utc(date_trunc('month', resumes_utc + interval 1 day), $timezone)
),
siblings as (
    -- Differing rows of one event in one file. They all stand, except as below.
    from current where not is_repeat and as_of_utc is null
    qualify count(*) over (partition by identity) > 1
),
overruled as (
    -- With an id they are successive stretches; where they collide, the lower row corrects.
    select a.event_key, 'corrected' as reason
    from siblings a join siblings b using (asset_id, event_id)
    where b.event_key > a.event_key and (
        b.is_cancelled and b.start_utc is null or b.start_utc = a.start_utc
        or (b.start_utc < coalesce(a.end_utc, 'infinity') and a.start_utc < coalesce(b.end_utc, 'infinity'))
    )
    union all
    -- With none, a row of the same depth may close an open one, or cancel its twin above.
    select a.event_key, if(b.is_cancelled, 'withdrawn', 'closed')
    from siblings a join siblings b using (identity, depth)
    where a.event_id is null and not a.is_cancelled and if(
        b.is_cancelled,
        b.event_key > a.event_key and (a.end_utc is null or b.end_utc is null or a.end_utc = b.end_utc),
        a.end_utc is null and b.end_utc is not null
    )
)
select event_key, 'replaced' as reason from versions anti join continued using (identity, precedence) where not is_current
union all select event_key, 'repeated' from current where is_repeat
union all select event_key, min(reason) from overruled group by event_key;
