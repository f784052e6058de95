-- The current version of each event. mw_lost is the loss as reported, before any overlap rule,
-- and asset_mw the capacity at its start. A row that loses all the capacity which it states is a full outage.
-- Where a row gives its loss twice and the two differ, the one that is not used is other_mw_lost.
create or replace view core.events as
with stated as (
    select
        v.* replace (if(extension_key is null, type, 'maintenance') as type),
        coalesce(step.capacity_mw, a.capacity_mw) as asset_mw,
        coalesce(nullif(dependable_mw, 0), nullif(v.capacity_mw, 0)) as own_mw, coalesce(own_mw, asset_mw) as base_mw,
        coalesce(mw_lost, asset_mw * lost_share) as stated_loss,
        -- A loss is measured from the dependable capacity, which the season may set below the rated one.
        coalesce(net_available_mw, mw_available) as stated_left,
        stated_left + if(stated_left > 0 and dependable_mw > 0, coalesce(greatest(asset_mw - dependable_mw, 0), 0), 0)
            as left_mw
    from core.event_versions v
    join core.known_assets a using (asset_id)
    anti join core.superseded using (event_key)
    left join core.maintenance_extensions on extension_key = v.event_key
    left join core.capacity_steps step on step.asset_id = v.asset_id and start_utc >= step_from_utc and start_utc < step_to_utc
    where not is_cancelled and a.capacity_mw is distinct from 0
),
sized as (
    select
        *, coalesce(stated_loss, case when left_mw >= asset_mw then 0 else asset_mw - left_mw end) as loss,
        -- With nothing left, a loss a little below the capacity is only a seasonal rating.
        stated_left = 0 and coalesce(stated_loss >= 0.8 * base_mw, stated_loss is distinct from 0) as leaves_nothing
    from stated
),
judged as (
    select
        *,
        type_rank(type) is not null and coalesce(
            is_full_by_code or loss is distinct from 0 and (
                leaves_nothing or loss >= asset_mw or (mw_lost >= own_mw and (stated_left is null or dependable_mw > 0))
                or (coalesce(mw_lost, stated_left, lost_share) is null and is_loss_unknown is not true)
            ), false
        ) as is_full_outage,
        case
            when is_full_by_code then least(stated_loss, base_mw - stated_left)
            when leaves_nothing then if(own_mw is null, null, stated_loss)
            when stated_loss is not null then coalesce(base_mw - mw_available, base_mw * lost_share)
        end as second_loss
    from sized
)
select
    event_key, asset_id, type, type_code, start_utc, end_utc, is_full_outage,
    type_rank(type) is not null and loss is distinct from 0 and not is_full_outage as is_derating,
    case when is_full_outage then asset_mw when type_rank(type) is not null then loss end as mw_lost,
    coalesce(
        overlap,
        case when judged.mw_lost is not null then 'add' when net_available_mw is not null then 'gads' else 'deepest' end
    ) as overlap,
    left_mw as mw_left, lost_share, is_dominant, event_id, revision, cause, cause_code, component, repair_cost,
    source_id, row_number, asset_mw,
    case when type_rank(type) is not null
        and abs(least(greatest(second_loss, 0), base_mw) - if(is_full_outage, base_mw, loss)) > 0.5 + 0.02 * base_mw
        and second_loss is not null then greatest(second_loss, 0) end as other_mw_lost,
    -- It may have been a full outage: the loss or the capacity is not known.
    is_derating and lost_share is null and loss + asset_mw is null as is_unsized,
    coalesce(is_loss_unknown and is_derating, false) as is_loss_unknown, is_full_by_code, other_duration_h,
    -- A row that `plan` wrote. It tells nothing of the time that the log covers.
    coalesce(lower(status) = 'proposed', false) as is_proposed,
    customers, load_cut_mw
from judged;
