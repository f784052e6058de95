-- The state of an asset at every edge of its overlapping events: each adds itself at its start and
-- takes itself away at its end, so a running sum says what holds. Inactive beats a full outage,
-- which beats reserve; a dominant derating silences the ordinary ones. Time is unreported only where nothing is known.
--
-- Every asset's sums return to zero, so one pass down the sorted edges serves all assets. Windows with no
-- ORDER BY follow a table's stored order and stream, several times quicker than a partitioned window.
create or replace temp macro derated_w(is_available, dominant, type, ordinary_w) as case
    when not is_available then 0
    when dominant = 0 then ordinary_w::bigint
    when dominant % 8 = type_rank(type) then dominant // 8
    else 0
end;

create or replace temp table edges as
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
    -- One outage holds at a time, and one dominant derating, so each packs its type into its value.
    select asset_number, from_utc, to_utc, 'outage' as layer, event_key * 8 + type_rank(type) as value
    from outages where from_utc < to_utc
    union all
    select asset_number, from_utc, to_utc, if(is_derating, 'unsized', type), 1
    from spans where not is_alone and not is_full_outage and loss_w is null
    union all
    select
        asset_number, from_utc, to_utc,
        if(is_dominant, 'dominant', type), if(is_dominant, loss_w * 8 + type_rank(type), loss_w)
    from monthly_shares
)
select asset_number, from_utc as moment, layer, value::double as step from layers
union all
select asset_number, to_utc, layer, -value::double from layers
order by asset_number, moment;

create or replace temp table sweep as
with running as (
    select
        asset_number, moment, lead(asset_number) over () as next_asset, lead(moment) over () as next_moment,
        sum(if(layer = 'outage', step, 0)) over so_far as outage,
        sum(if(layer = 'inactive', step, 0)) over so_far as inactive,
        sum(if(layer = 'reserve', step, 0)) over so_far as reserve,
        sum(if(layer = 'unreported', step, 0)) over so_far as unreported,
        sum(if(layer = 'unsized', step, 0)) over so_far as unsized,
        sum(if(layer = 'dominant', step, 0)) over so_far as dominant,
        sum(if(layer = 'forced', step, 0)) over so_far as forced,
        sum(if(layer = 'maintenance', step, 0)) over so_far as maintenance,
        sum(if(layer = 'planned', step, 0)) over so_far as planned,
        sum(if(layer = 'unstated', step, 0)) over so_far as unstated
    from edges
    window so_far as (rows between unbounded preceding and current row)
)
select
    asset_number, moment, if(next_asset = asset_number, epoch_us(next_moment) - epoch_us(moment), 0) as length_us,
    case
        when inactive > 0 then 'inactive'
        when outage > 0 then ['forced', 'maintenance', 'planned', 'unstated'][outage::bigint % 8]
        when reserve > 0 then 'reserve'
        when unreported > 0 and unsized + dominant + forced + maintenance + planned + unstated = 0 then 'unreported'
        else 'service'
    end as state,
    inactive = 0 and outage = 0 as is_available,
    dominant > 0 as is_dominated,
    case when inactive = 0 and outage > 0 then outage::bigint // 8 end as event_key,
    is_available and unsized > 0 as is_unsized,
    derated_w(is_available, dominant::bigint, 'forced', forced) as forced_w,
    derated_w(is_available, dominant::bigint, 'maintenance', maintenance) as maintenance_w,
    derated_w(is_available, dominant::bigint, 'planned', planned) as planned_w,
    derated_w(is_available, dominant::bigint, 'unstated', unstated) as unstated_w
from running
where (asset_number, moment) is distinct from (next_asset, next_moment);
