-- A document's later version may name another asset or, if it withdraws the event, none.
create or replace temp table outdated as
select event_key from counted_rows('raw.events') where is_document and event_id is not null
qualify rank() over (
    partition by event_id order by revision desc nulls last, issued_utc desc nulls last, coalesce(is_cancelled, false) desc
) > 1;

-- An asset with a code (an EIC) is known by it. Its id is its latest name, made longer if another asset has it too.
create or replace temp table coded as
select
    asset_code, plant_code, asset_id as name, plant,
    bool_or(is_cancelled is not true and event_key not in (from outdated)) as is_current,
    max((coalesce(issued_utc, '-infinity'), coalesce(revision, 0), precedence, row_number)) as age
from counted_rows('raw.events') where asset_code is not null
group by all;

-- The plants that are reported by their units. Their own rows would count the same MW again.
create or replace temp table plant_units as
select plant_code, min(asset_code) as unit_code from coded
where plant_code <> asset_code and is_current group by plant_code;

create or replace temp table code_names as
with latest as (
    select
        asset_code, arg_max(name, age) as name, concat_ws(' ', arg_max(plant, age), arg_max(name, age)) as with_plant,
        asset_code in (select plant_code from plant_units) as is_left_out
    from coded group by asset_code
),
labelled as (
    select asset_code, case
        when is_left_out then name || ' ' || asset_code
        when count(*) over (partition by lower(name), is_left_out) = 1 then name
        when count(*) over (partition by lower(with_plant), is_left_out) = 1 then with_plant
        else name || ' ' || asset_code
    end as target
    from latest
),
former as (
    select lower(name) as name, min(target) as target from coded join labelled using (asset_code)
    where lower(name) not in (select lower(target) from labelled union select lower(asset_code) from labelled)
    group by all having count(distinct asset_code) = 1
)
from (select lower(asset_code) as name, min(target) as target from labelled group by all union all from former)
where name <> lower(target);

create or replace temp table whole_plants as
select distinct plant_code from coded anti join plant_units using (plant_code) where asset_code = plant_code and is_current;
