-- The events that take time, clipped to the stretch being built. Losses are whole watts, so sums are exact.
-- `turn` orders an asset's events: earliest start first, ties going forced, maintenance, planned.
create or replace temp table spans as
with clipped as (
    select
        asset_number, event_key, type, is_full_outage, is_derating, is_dominant, overlap = 'deepest' as is_deepest,
        start_utc as began_utc, coalesce(end_utc, 'infinity') as ended_utc,
        greatest(start_utc, since_utc) as from_utc, least(ended_utc, until_utc) as to_utc,
        case when is_derating then round(1e6 * if(
            capacity_mw is null, lost_share, coalesce(g.mw_lost, loss_at(capacity_mw, asset_mw, e.mw_lost, mw_left, lost_share))
        ))::bigint end as loss_w
    from (from current_events where coalesce(end_utc, 'infinity') > (select min(since_utc) from scope)) e
    join scope using (asset_id)
    left join gads_losses g using (event_key, asset_number)
    where from_utc < to_utc and (is_full_outage or is_derating or type in ('reserve', 'inactive'))
    union all by name
    select
        asset_number, 'unreported' as type, false as is_full_outage, false as is_derating, start_utc as began_utc,
        end_utc as ended_utc, greatest(start_utc, since_utc) as from_utc, least(end_utc, until_utc) as to_utc
    from core.unreported join scope using (asset_id) where from_utc < to_utc
)
select
    * exclude (began_utc, ended_utc),
    row_number() over in_turn as turn,
    -- An event that touches no other needs none of the overlap rules.
    coalesce(max(to_utc) over (in_turn rows between unbounded preceding and 1 preceding) < from_utc, true)
        and coalesce(lead(from_utc) over in_turn > to_utc, true) as is_alone
from clipped
where loss_w is distinct from 0
window in_turn as (partition by asset_number order by began_utc, type_rank(type), ended_utc desc, event_key);
