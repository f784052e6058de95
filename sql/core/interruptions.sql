-- The assets that have customers or have cut some off, and the others of their classes, whose count is then missing.
create or replace table core.customer_assets as
with known as (
    select asset_id from core.event_versions where $has_groups and group_size(customers, load_cut_mw) is not null
    union select asset_id from core.customers_served where customers_served > 0
),
classes as (
    select distinct asset_class from core.assets semi join (from core.customers_served where customers_served > 0) using (asset_id)
),
found as (
    select asset_id, plant from core.assets a
    where exists (from known k where k.asset_id = a.asset_id)
        or capacity_mw is null and exists (from classes c where c.asset_class is not distinct from a.asset_class)
)
select asset_id from found
union
-- A plant whose customers the settings give counts even if none of them was ever cut off.
select asset_id from core.assets semi join core.customers_served using (plant) anti join found using (plant);

-- Each group of customers that was cut off in the observed period, whole in the day when it began.
-- A row that gives no count is listed too, if its asset has customers. An open row lasts until observation ends.
create or replace table core.interruptions as
select
    event_key, asset_id, type, local_day(start_utc, $timezone) as day, start_utc, end_utc,
    (epoch_us(coalesce(end_utc, observed_to_utc)) - epoch_us(start_utc)) / 6e7 as duration_min,
    customers, load_cut_mw, cause, cause_code, component, source_id, row_number
from current_events join core.assets using (asset_id) semi join core.customer_assets using (asset_id)
join (select event_key, cause, cause_code, component, row_number from raw.events) using (event_key)
where $has_groups and type_rank(type) is not null and start_utc >= observed_from_utc and start_utc < observed_to_utc
    and (capacity_mw is null or group_size(customers, load_cut_mw) is not null)
order by start_utc, event_key;

-- An asset that is a whole area often has a new fault while an earlier one lasts. Equipment seldom has.
with faults as (
    select
        start_utc,
        max(max(end_utc)) over (partition by asset_id order by start_utc rows between unbounded preceding and 1 preceding)
            as earlier_end_utc
    from core.interruptions where type in ('forced', 'unstated') and customers > 0
    group by asset_id, start_utc
)
select * from
    (select
        count(group_size(customers, load_cut_mw)) as interruptions, count(customers) as customer_counts,
        count(load_cut_mw) as load_cuts
    from core.interruptions),
    (select count(*) as load_cut_on_units from current_events join core.assets using (asset_id)
    where capacity_mw > load_cut_mw and customers is null and is_full_outage),
    (select count(*) filter (start_utc < earlier_end_utc) > 10 + 0.25 * count(*)
        and not exists (from core.assets where capacity_mw is not null) as are_areas
    from faults);
