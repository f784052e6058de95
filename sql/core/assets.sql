create or replace table core.months as from calendar;

-- An asset's capacity here is the last that it had in the observed period.
create or replace table core.assets as
with bounded as (
    select
        * exclude (logged_mw),
        least(greatest($from_utc::timestamp, midnight_utc(commissioned, $timezone)), $to_utc::timestamp) as life_from,
        least($to_utc::timestamp, midnight_utc(retired, $timezone)) as life_to
    from core.known_assets
    where capacity_mw is distinct from 0
)
select
    b.* exclude (life_from, life_to) replace (coalesce(s.capacity_mw, b.capacity_mw) as capacity_mw),
    life_from as observed_from_utc,
    greatest(life_from, life_to) as observed_to_utc
from bounded b
left join core.capacity_steps s on s.asset_id = b.asset_id and life_to > step_from_utc and life_to <= step_to_utc
order by b.asset_id;

-- Each asset's observed time, cut where its capacity changes.
create or replace view core.asset_spans as
select
    asset_id, coalesce(s.capacity_mw, a.capacity_mw) as capacity_mw,
    greatest(observed_from_utc, step_from_utc) as from_utc, least(observed_to_utc, step_to_utc) as to_utc
from core.assets a left join core.capacity_steps s using (asset_id)
where from_utc < to_utc;
