-- The state of an asset at every edge of its overlapping events: each adds itself at its start and
-- takes itself away at its end, so a running sum says what holds. Inactive beats a full outage,
-- which beats reserve; a dominant derating silences the ordinary ones.
create or replace temp table sweep as
with outages as (
    -- Of overlapping full outages, the earliest holds the hours while it lasts.
    select
        asset_number, event_key, type, to_utc,
        greatest(from_utc, max(to_utc) over (
            partition by asset_number order by turn rows between unbounded preceding and 1 preceding
        )) as from_utc
    from spans where is_full_outage and not is_alone
),
layers as (
    select asset_number, from_utc, to_utc, event_key * 8 + type_rank(type) as outage
    from outages where from_utc < to_utc
    union all by name
    select
        asset_number, from_utc, to_utc,
        (type = 'inactive')::integer as inactive, (type = 'reserve')::integer as reserve,
        is_derating::integer as unsized
    from spans where not is_alone and not is_full_outage and loss_w is null
    union all by name
    select
        asset_number, from_utc, to_utc,
        if(is_dominant, loss_w * 8 + type_rank(type), 0) as dominant,
        if(not is_dominant and type = 'forced', loss_w, 0) as forced_w,
        if(not is_dominant and type = 'maintenance', loss_w, 0) as maintenance_w,
        if(not is_dominant and type = 'planned', loss_w, 0) as planned_w,
        if(not is_dominant and type = 'unstated', loss_w, 0) as unstated_w
    from monthly_shares
),
steps as (
    select
        asset_number, if(sign = 1, from_utc, to_utc) as moment,
        coalesce(sum(sign * columns('^(outage|inactive|reserve|unsized|dominant|.*_w)$')), 0)::bigint
    from layers, (values (1), (-1)) as signs(sign)
    group by asset_number, moment
),
running as (
    -- One outage and one dominant derating hold at a time, so their sums unpack into (value, type).
    select
        asset_number, moment, lead(moment) over in_time as next_moment,
        (sum(columns(* exclude (asset_number, moment))) over (in_time rows unbounded preceding))::bigint
    from steps
    window in_time as (partition by asset_number order by moment)
)
select
    asset_number, moment, epoch_us(next_moment) - epoch_us(moment) as length_us,
    case
        when inactive > 0 then 'inactive'
        when outage > 0 then ['forced', 'maintenance', 'planned', 'unstated'][outage % 8]
        when reserve > 0 then 'reserve'
        else 'service'
    end as state,
    inactive = 0 and outage = 0 as is_available,
    dominant > 0 as is_dominated,
    case when inactive = 0 and outage > 0 then outage // 8 end as event_key,
    is_available and unsized > 0 as is_unsized,
    case when not is_available then 0 when dominant % 8 = 1 then dominant // 8 when dominant = 0 then forced_w else 0 end as forced_w,
    case when not is_available then 0 when dominant % 8 = 2 then dominant // 8 when dominant = 0 then maintenance_w else 0 end as maintenance_w,
    case when not is_available then 0 when dominant % 8 = 3 then dominant // 8 when dominant = 0 then planned_w else 0 end as planned_w,
    case when not is_available then 0 when dominant % 8 = 4 then dominant // 8 when dominant = 0 then unstated_w else 0 end as unstated_w
from running;
