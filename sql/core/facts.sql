-- What the log as a whole holds and lacks; said beside every answer.
select * from
    (select
        count(*) as events,
        count(*) filter (type = 'forced') as forced_events,
        count(*) filter (type = 'planned') as planned_events,
        count(*) filter (type = 'reserve') as reserve_events,
        count(*) filter (type = 'unstated') as unstated_events,
        coalesce(bool_or(is_derating and overlap = 'deepest') and bool_or(is_derating and overlap <> 'deepest'), false)
            as mixes_rules,
        coalesce(bool_or(overlap = 'gads'), false) as has_gads_rule,
        count(*) filter (is_failed_start(type_code)) as failed_starts,
        count(*) filter (is_loss_unknown) as unknown_losses,
        count(*) filter (is_unsized and not is_loss_unknown) as unsized_losses,
        count(*) filter (start_utc < $from_utc) as began_earlier,
        count(*) filter (is_proposed and start_utc < $to_utc) as proposals_passed,
        count(*) filter (start_utc >= $to_utc) as begin_later
    from current_events),
    (select count(*) as proposals_doubled from (
        select asset_id from current_events
        where type = 'planned' and is_full_outage and is_overhaul_long(start_utc, end_utc)
            and start_utc >= $to_utc and start_utc < $to_utc::timestamp + interval 1 year
            and $has_proposals
        -- The longest overhaul is the one that `plan` moves, so a much shorter one is other work.
        group by asset_id
        having bool_or(is_proposed)
            and max(hours_between(start_utc, end_utc), 2)[2] >= 0.9 * max(hours_between(start_utc, end_utc))
    )),
    (select count(service_h) as service_reports, count(contract_mwh) as contract_reports
     from counted_rows('raw.performance')),
    (select count(*) as zero_capacity_assets from core.known_assets where capacity_mw = 0),
    (select count(*) filter (is_registered) as registered_assets, count(*) as assets, count(capacity_mw) as rated_assets
    from core.assets),
    (select count(*) as dated_capacities from core.capacity_steps),
    (select count(distinct day) as days_unreported from (
        select unnest(range(local_day(start_utc, $timezone), local_time(end_utc, $timezone), interval 1 day)) as day
        from (select distinct start_utc, end_utc from core.unreported)
    )),
    -- A log whose events have all been replaced no longer limits anything.
    (select coalesce(list_sort(list_distinct(flatten(list(limits)))), []) as limits from core.sources
    where len(limits) > 0 and (kind <> 'events' or source_id in (
        select source_id from current_events where source_id in (select source_id from core.sources where len(limits) > 0)
    ))),
    (select count(*) as gaps from core.coverage_gaps),
    (select
        coalesce(sum(rows_rejected), 0)::bigint as rejected_rows,
        coalesce(max(load_id), 0) as last_load_id,
        coalesce(list_sort(list_distinct(list(kind))), []) as kinds
    from core.sources);
