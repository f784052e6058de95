-- The other kinds of input: for each key, the row of the latest file.
create or replace view core.performance as
select n.asset_id, p.* exclude (asset_id, precedence, timezone, new_timezone)
from counted_rows('raw.performance') p join core.asset_names n on n.typed = p.asset_id
qualify row_number() over (partition by n.asset_id, month order by precedence desc, p.source_id desc, p.row_number desc) = 1;

create or replace view core.schedule as
with rows as (
    select r.* exclude (timezone, new_timezone)
        replace (n.asset_id as asset_id, rezoned(time_utc, timezone, new_timezone) as time_utc)
    from counted_rows('raw.schedule') r join core.asset_names n on n.typed = r.asset_id
)
select * exclude (precedence) from rows
qualify row_number() over (partition by asset_id, time_utc order by precedence desc, source_id desc, row_number desc) = 1;

-- Different tests of one asset on one day may come in different files, and all stand.
create or replace view core.inspections as
with rows as (
    select r.* exclude (timezone, new_timezone)
        replace (n.asset_id as asset_id, rezoned(time_utc, timezone, new_timezone) as time_utc)
    from counted_rows('raw.inspections') r join core.asset_names n on n.typed = r.asset_id
)
select * exclude (precedence) from rows
qualify row_number() over (
    partition by asset_id, time_utc, condition is null, json_keys(measurements)
    order by precedence desc, source_id desc, row_number desc
) = 1;

create or replace view core.prices as
with rows as (
    select r.* exclude (timezone, new_timezone)
        replace (rezoned(time_utc, timezone, new_timezone) as time_utc)
    from counted_rows('raw.prices') r
)
select * exclude (precedence) from rows
qualify row_number() over (partition by time_utc order by precedence desc, source_id desc, row_number desc) = 1;

create or replace view core.weather as
with rows as (
    select r.* exclude (timezone, new_timezone)
        replace (rezoned(time_utc, timezone, new_timezone) as time_utc)
    from counted_rows('raw.weather') r
)
select * exclude (precedence) from rows
qualify row_number() over (
    partition by lower(plant), time_utc order by precedence desc, source_id desc, row_number desc
) = 1;

-- Demand with no times cannot be joined to other demand: it stands alone if it came last, else not at all.
create or replace view core.demand as
with rows as (
    select r.* exclude (timezone, new_timezone)
        replace (rezoned(time_utc, timezone, new_timezone) as time_utc)
    from counted_rows('raw.demand') r
),
latest as (select max(precedence) as precedence, arg_max(time_utc is null, precedence) as is_untimed from rows)
select rows.* exclude (precedence) from rows, latest
where case when is_untimed then rows.precedence = latest.precedence else time_utc is not null end
qualify time_utc is null
    or row_number() over (partition by time_utc order by rows.precedence desc, source_id desc, row_number desc) = 1
order by time_utc, source_id, row_number;

create or replace view core.peers as
select p.* exclude (precedence, timezone, new_timezone) from counted_rows('raw.peers') p
qualify row_number() over (
    partition by lower(peer_group), lower(asset_class) order by precedence desc, p.source_id desc, p.row_number desc
) = 1;
