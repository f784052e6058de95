create or replace table core.months as from calendar;

create or replace table core.assets as
with bounded as (
    select
        *,
        least(greatest($from_utc::timestamp, midnight_utc(commissioned, $timezone)), $to_utc::timestamp) as life_from,
        least($to_utc::timestamp, midnight_utc(retired, $timezone)) as life_to
    from core.known_assets
    where capacity_mw is distinct from 0
)
select
    * exclude (life_from, life_to),
    life_from as observed_from_utc,
    greatest(life_from, life_to) as observed_to_utc
from bounded
order by asset_id;
