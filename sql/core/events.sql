-- The current version of each event. mw_lost is the loss as reported, before any overlap rule,
-- and asset_mw the capacity at its start. A row that loses all the capacity which it states is a full outage.
create or replace view core.events as
with sized as (
    select
        v.*, coalesce(step.capacity_mw, a.capacity_mw) as asset_mw,
        coalesce(net_available_mw, mw_available) as mw_left,
        coalesce(
            mw_lost, asset_mw * lost_share, case when mw_left >= asset_mw then 0 else asset_mw - mw_left end
        ) as loss
    from core.event_versions v
    join core.known_assets a using (asset_id)
    anti join core.superseded using (event_key)
    left join core.capacity_steps step on step.asset_id = v.asset_id and start_utc >= step_from_utc and start_utc < step_to_utc
    where not is_cancelled and a.capacity_mw is distinct from 0
)
select
    event_key, asset_id, type, type_code, start_utc, end_utc,
    type_rank(type) is not null and loss is distinct from 0
        and coalesce(
            mw_left = 0 or loss >= asset_mw or coalesce(mw_lost, mw_left, lost_share) is null
            or (mw_left is null and capacity_mw > 0 and mw_lost >= capacity_mw), false
        ) as is_full_outage,
    type_rank(type) is not null and loss is distinct from 0 and not is_full_outage as is_derating,
    case when is_full_outage then asset_mw when type_rank(type) is not null then loss end as mw_lost,
    coalesce(
        overlap,
        case when sized.mw_lost is not null then 'add' when net_available_mw is not null then 'gads' else 'deepest' end
    ) as overlap,
    mw_left, lost_share, is_dominant, event_id, revision, cause, cause_code, component, repair_cost, source_id, row_number,
    asset_mw
from sized;
