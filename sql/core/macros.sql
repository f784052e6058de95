create or replace macro hours_between(a, b) as (epoch_us(b) - epoch_us(a)) / 3.6e9;

-- Breaks ties between events that start together.
create or replace macro type_rank(type) as
    case type when 'forced' then 1 when 'maintenance' then 2 when 'planned' then 3 when 'unstated' then 4 end;

create or replace macro is_failed_start(type_code) as type_code in ('SF', 'Sf', 'sf');

-- What an event is known by on its asset.
create or replace macro event_identity(event_id, type, start_utc) as
    coalesce('#' || event_id, type || epoch_us(start_utc));

-- The core.months that [a, b) may touch, in any zone. Joining on them cuts a stretch at month ends.
create or replace macro month_number(t) as year(t) * 12 + month(t);
create or replace macro months_near(a, b) as
    range(month_number(a - interval 15 hour), month_number(b + interval 15 hour) + 1);

-- Local times that were read in the workspace's zone follow it when that setting changes.
create or replace macro rezoned(t, read_in, now_in) as
    case when now_in is null then t
    else timezone('UTC', timezone(now_in, timezone(read_in, timezone('UTC', t)))) end;

create or replace macro midnight_utc(day, zone) as timezone('UTC', timezone(zone, day::timestamp));

-- An empty list means no filter.
create or replace macro selected_assets(classes, plants, assets) as table
    select * from core.assets
    where (len(classes::varchar[]) = 0 or list_contains(classes::varchar[], asset_class))
        and (len(plants::varchar[]) = 0 or list_contains(plants::varchar[], plant))
        and (len(assets::varchar[]) = 0 or list_contains(assets::varchar[], asset_id));
