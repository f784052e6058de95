-- Accepted events that look wrong. Each check returns its offending rows, with up to two figures as text.
-- `effect` says how the doubt bears on the figures: the row is counted, or it is left out,
-- or it gives another figure than the one used.
create or replace temp table doubted_events as
with events as not materialized (
    select
        event_key, asset_id, source_id, type, start_utc, end_utc, is_full_outage, is_derating, event_id, asset_mw,
        mw_lost as used_mw, other_mw_lost, is_full_by_code, is_loss_unknown, other_duration_h,
        group_size(customers, load_cut_mw) is not null as is_group
    from current_events
),
durations as materialized (
    select event_key, type, is_full_outage, hours_between(start_utc, end_utc) as hours
    from events where end_utc > start_utc and (is_full_outage or is_derating or type = 'reserve')
),
-- Durations are near lognormal. Low quantiles give a centre and a spread that the slips themselves do not move.
quantiles as (
    select type, is_full_outage, count(*) as count, quantile_disc(ln(hours), [0.25, 0.5, 0.66, 0.98]) as q
    from durations group by grouping sets ((type, is_full_outage), ())
),
usual as materialized (
    select type, is_full_outage, count, q[2] as centre, greatest((q[3] - q[1]) / 1.09, 0.75) as spread, q[4] as top
    from quantiles
),
norms as (
    -- A kind of event that has too few rows of its own is held against all events, and only for whole years.
    select own.type, own.is_full_outage, own.count, own.top, own.count >= 3 as has_peers,
        if(has_peers, own.centre, every.centre) as centre, if(has_peers, own.spread, every.spread) as spread
    from usual own, usual every where own.type is not null and every.type is null
),
far as materialized (
    select *, (ln(hours) - centre) / spread as distance
    from durations join norms using (type, is_full_outage) where hours > 120 and distance > 2.5
),
long as (
    select event_key, hours, exp(centre) as usual_h from far
    join (select type, is_full_outage, count(*) filter (distance > 4) as as_far from far group by all)
        using (type, is_full_outage)
    where
        -- A mistyped year adds whole years, with their leap days, to an ordinary duration.
        (hours >= 8760 and hours % 8760 < 24 * ceil(hours / 8760 / 4) + exp(centre + 2 * spread))
        -- A length that many events reach is the log's own, and so is an overhaul's among short planned work.
        or (has_peers and distance > 4 and (as_far <= greatest(3, count / 200) or ln(hours / 10) > top)
            and (type not in ('planned', 'reserve') or hours > 180 * 24))
),
hidden as (
    select e.* from events e join core.assets using (asset_id)
    anti join mart.timeline using (event_key)
    where is_full_outage and end_utc is distinct from start_utc
        and start_utc >= observed_from_utc and start_utc < observed_to_utc
),
hiding as (
    select holder.event_key, holder.end_utc, count(*) as later_events
    from (from hidden union all from events where type = 'reserve' and start_utc < $to_utc) h
    asof join (from mart.timeline where event_key is not null) t on t.asset_id = h.asset_id and h.start_utc >= t.start_utc
    join events holder on holder.event_key = t.event_key
    where h.start_utc < t.end_utc and h.start_utc > holder.start_utc + interval 1 day
        and coalesce(h.event_id <> holder.event_id, true)
        -- A snapshot vouches for what is still out, and work done during an outage is no surprise.
        and holder.source_id in (select source_id from core.sources where as_of_utc is null)
        -- Groups of customers do not hide each other.
        and (holder.end_utc is null or not holder.is_group and h.type <> 'reserve' and (h.type = 'forced' or holder.type = 'forced'))
    group by all
),
lives as (
    select asset_id, commissioned, retired, midnight_utc(commissioned, $timezone) as commissioned_utc,
        midnight_utc(retired, $timezone) as retired_utc
    from core.assets where coalesce(commissioned, retired) is not null
),
replaced as (
    select v.* from versions v semi join (from core.superseded where reason = 'replaced') using (event_key)
    where as_of_utc is null and not is_cancelled
)
select
    'long_duration' as finding, event_key, round(hours / 24)::bigint::varchar as a, round(usual_h, 1)::varchar as b,
    'counted' as effect
from long
union all
-- Where nested outages are the log's habit, only one that covers very many is a slip.
select if(end_utc is null, 'open_but_followed', 'hides_later_events'), event_key, later_events::varchar, null, 'counted'
from hiding
where end_utc is null or later_events >= 10
    or (select count(end_utc) from hiding) <= greatest(3, (select count(*) from durations where is_full_outage) / 200)
union all
select
    'stray_date', event_key, local_day(start_utc, $timezone)::varchar, null,
    if(start_utc < $to_utc and coalesce(end_utc, 'infinity') > $from_utc, 'counted', 'left_out')
from events join core.sources using (source_id)
where covers_from_utc is null and start_utc < known_to_utc and not (start_utc >= $from_utc and start_utc < $to_utc) and (
    coalesce(end_utc, start_utc + interval 300 day) <= $own_from_utc
    or (start_utc >= $own_to_utc and type not in ('planned', 'maintenance'))
)
union all
select 'forced_in_future', event_key, null, null, 'left_out'
from events join core.sources using (source_id) where type = 'forced' and start_utc >= greatest(known_to_utc, $to_utc)
union all
select 'before_commissioning', event_key, commissioned::varchar, null, if(end_utc <= commissioned_utc, 'left_out', null)
from events join lives using (asset_id) where start_utc < commissioned_utc
union all
select 'after_retirement', event_key, retired::varchar, null, 'left_out'
from events join lives using (asset_id) where start_utc >= retired_utc + interval 1 day
union all
-- A little above the capacity is a full outage whichever figure is right.
select 'loss_above_capacity', event_key, mw_lost::varchar, asset_mw::varchar, if(mw_lost > 1.5 * asset_mw, 'counted', null)
from events join (select event_key, mw_lost from raw.events where mw_lost > 0) using (event_key) where mw_lost > asset_mw * 1.001
union all
select
    if(is_full_by_code, 'code_and_mw_differ', 'losses_differ'), event_key, round(used_mw, 3)::varchar,
    round(other_mw_lost, 3)::varchar, 'other_figure'
from events where other_mw_lost is not null
union all
select
    'lengths_differ', event_key, round(hours_between(start_utc, end_utc), 2)::varchar, round(other_duration_h, 2)::varchar,
    'other_figure'
from events where other_duration_h is not null
union all
select 'loss_unknown', event_key, null, null, null from events where is_loss_unknown
union all
select
    'plant_beside_units', p.event_key, null, null,
    if(coalesce(sum(u.used_mw), 0) < 0.9 * any_value(p.capacity_mw - p.mw_available), 'left_out', null)
from (
    select *, start_utc + (end_utc - start_utc) / 2 as middle_utc from raw.events
    semi join (from core.superseded where reason = 'plant_beside_units') using (event_key) where is_cancelled is not true
) p
left join (from events join (select event_key, plant_code from raw.events where plant_code is not null) using (event_key)) u
    on u.plant_code = p.asset_code and middle_utc >= u.start_utc and middle_utc < u.end_utc
group by p.event_key
union all
select distinct 'reopened', e.event_key, null, null, 'counted'
from versions e join replaced r using (asset_id, start_utc, type, revision)
where e.is_current and not e.is_cancelled and e.end_utc is null and r.end_utc is not null
union all
select 'id_repeated', event_key, event_id, null, 'left_out'
from versions semi join (from core.superseded where reason = 'corrected') using (event_key)
union all
-- A plan may move by months. A forced outage that moves past its own end may be another event.
select 'id_reused', new.event_key, new.event_id, local_day(min(old.start_utc), $timezone)::varchar, 'left_out'
from (from versions where is_current and revision = -1 and as_of_utc is null and not is_cancelled) new
join replaced old using (identity, event_id)
where old.group_size is null and old.end_utc < new.start_utc and (old.type <> 'planned' or new.type <> 'planned')
group by new.event_key, new.event_id
union all
select 'missing_from_new_file', event_key, arg_max(file, later.precedence), max(load_id)::varchar, 'counted'
from (from core.edition_rows where fate = 'missing') m
join raw.events using (source_id, row_number) semi join events using (event_key)
join core.standing later on later.precedence = m.precedence
group by event_key
union all
select 'may_be_cut_short', event_key, null, null, 'counted'
from (
    from raw.rows where reason_code = 'may_be_cut_short' and outcome <> 'rejected'
) join raw.events using (source_id, row_number) semi join events using (event_key);
