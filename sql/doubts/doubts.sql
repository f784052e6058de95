-- The suspicions that can move a figure. A row with several has its effect under the first of them only.
create or replace table core.doubts as
with of_events as (
    select
        -- A plant that is left out is no asset, so its rows are held against one of its units.
        finding, coalesce(unit, asset_id) as asset_id, source_id, row_number, a, b, event_key,
        event_subject(asset_id, type, start_utc, end_utc, coalesce(mw_lost, mw_available), $timezone) as subject,
        if(row_number() over (
            partition by event_key order by effect is null, finding <> 'stray_date', finding <> 'long_duration',
                effect = 'other_figure', finding
        ) = 1, effect, null) as effect,
        type, start_utc, end_utc
    from doubted_events join (from core.event_versions where event_key in (select event_key from doubted_events))
        using (event_key)
    left join (
        select plant_code as asset_code, asset_id as unit from plant_units join core.asset_names on typed = unit_code
    ) using (asset_code)
),
found as (
    from of_events
    union all by name
    select *, asset_subject(finding, asset_id, a, b) as subject from doubted_assets
)
select row_number() over (order by finding, source_id, row_number, asset_id, event_key) as doubt, *
from found
where subject not in (select subject from raw.confirmations where withdrawn_utc is null);

create or replace table core.doubt_amounts (doubt bigint, asset_id varchar, month date, figure varchar, amount double);

-- The sums that a doubt is held against.
create or replace view core.doubt_totals as
select asset_id, month, columns('^(period|reserve|forced|maintenance|planned|unstated)_h$|^(lost|forced)_mwh$')
from mart.capacity_months
union all by name
select asset_id, date_trunc('month', day)::date as month, customers::double as customers, customers * duration_min as customer_min
from core.interruptions;

select count(*) as doubts from core.doubts where effect is not null;
