-- Repairs under way in the period. One begun earlier enters late; one not finished in it is censored.
select
    r.asset_id, a.asset_class, a.plant, is_carried_in,
    case $origin::varchar when 'cause' then coalesce(e.cause, e.cause_code) when 'component' then e.component end as origin,
    forced_h / hours_between(r.start_utc, r.end_utc) as forced_share,
    forced_share * greatest(hours_between(r.start_utc, $start_utc::timestamp), 0) as entry,
    round(forced_share * hours_between(r.start_utc, least(r.end_utc, $end_utc)), 7) as time,
    is_repaired and r.end_utc <= $end_utc as event
from mart.forced_runs r
join selected_assets($classes, $plants, $assets) a using (asset_id)
left join (from core.events where $origin::varchar is not null) e using (event_key)
where r.end_utc > $start_utc and r.start_utc < $end_utc;
