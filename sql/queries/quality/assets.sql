-- Assets and reports that look wrong, each with the first row that shows it.
with mentions as (
    select
        asset_id, arg_min(source_id, event_key) as source_id, arg_min(row_number, event_key) as row_number
    from core.event_versions group by asset_id
),
rules as (
    select
        asset_id, string_agg(distinct overlap, ', ' order by overlap) as rules, count(distinct overlap) as count,
        bool_or(lost_share is null) as has_mw
    from core.events where is_derating group by asset_id
),
by_asset as (
    select 'unknown_asset' as finding, asset_id, null as a, null as b
    from core.assets where not is_registered and exists (from core.assets where is_registered)
    union all
    select 'zero_capacity', asset_id, null, null from core.known_assets where capacity_mw = 0
    union all
    select 'no_capacity', asset_id, null, null
    from core.assets join rules using (asset_id) where capacity_mw is null and has_mw
    union all
    select 'mixed_rules', asset_id, rules, null from rules where count > 1
),
found as (
    select finding, asset_id, source_id, row_number, a, b from by_asset left join mentions using (asset_id)
    union all
    select 'service_above_available', asset_id, source_id, row_number, p.service_h::varchar,
        round(m.service_h + m.reserve_h, 1)::varchar
    from core.performance p join mart.asset_months m using (asset_id, month)
    where p.service_h > m.service_h + m.reserve_h + 0.5
    union all
    select 'reported_twice', n.asset_id, source_id, max(row_number), strftime(month, '%Y-%m'), null
    from counted_rows('raw.performance') p join core.asset_names n on n.typed = p.asset_id
    group by n.asset_id, source_id, month
    having count(distinct (net_mwh, contract_mwh, service_h, attempted_starts, actual_starts, fuel_t)) > 1
    union all
    select 'output_above_capacity', asset_id, source_id, row_number, net_mwh::varchar, round(most_mwh)::varchar
    from core.performance join (
        select asset_id, month, sum(capacity_mw * period_h) as most_mwh from mart.capacity_months group by all
    ) using (asset_id, month)
    where net_mwh > most_mwh * 1.15
    union all
    select 'report_of_unknown_asset', asset_id, min(source_id), arg_min(row_number, (source_id, row_number)), null, null
    from (
        select asset_id, source_id, row_number from core.performance
        union all select asset_id, source_id, row_number from core.schedule
        union all select asset_id, source_id, row_number from core.inspections
    ) anti join core.known_assets using (asset_id)
    group by asset_id
)
select finding, asset_id, load_id as load, file, sheet, row_number as row, a, b, subject, doubt
from (
    select *, asset_subject(finding, asset_id, a, b) as subject from found
    union all by name
    select finding, asset_id, source_id, row_number, a, b, subject, doubt from core.doubts where event_key is null
)
left join core.sources using (source_id)
order by finding, asset_id, source_id, row_number;
