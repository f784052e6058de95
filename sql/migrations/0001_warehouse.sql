-- raw holds what was loaded and is only ever added to; core and mart are rebuilt from it.
-- Times are UTC, intervals are [start, end), and a month is its first day in the workspace's zone.
create schema raw;
create schema core;
create schema mart;
create schema history;

create table raw.loads (load_id integer not null, loaded_utc timestamp not null, undone_utc timestamp);

create table raw.sources (
    source_id integer not null, load_id integer not null,
    file varchar not null, member varchar not null, sheet varchar, kind varchar not null, header varchar[],
    file_sha256 varchar not null, reading varchar not null, is_reading_explicit boolean not null,
    profile varchar, timezone varchar not null, is_zone_assumed boolean not null, overlap varchar,
    as_of_utc timestamp, covers_from_utc timestamp, covers_to_utc timestamp,
    limits varchar[], notices varchar[],
    rows_accepted bigint, rows_duplicate bigint, rows_skipped bigint, rows_rejected bigint
);

-- cells are joined by chr(31), in the order of the source's header.
create table raw.rows (source_id integer, row_number integer, outcome varchar, reason varchar, cells varchar);

create table raw.events (
    event_key bigint, source_id integer, row_number integer,
    asset_id varchar, type varchar, type_code varchar,
    start_utc timestamp, end_utc timestamp, planned_end_utc timestamp,
    mw_lost double, mw_available double, net_available_mw double, lost_share double,
    event_id varchar, revision bigint, status varchar, is_cancelled boolean, is_dominant boolean,
    cause varchar, cause_code varchar, component varchar, repair_cost double,
    asset_class varchar, plant varchar, capacity_mw double, commissioned date, retired date,
    is_retired_by_failure boolean, length_km double, condition double
);

create table raw.assets (
    source_id integer, row_number integer, asset_id varchar,
    asset_class varchar, plant varchar, capacity_mw double, commissioned date, retired date,
    is_retired_by_failure boolean, length_km double, condition double
);

create table raw.aliases (source_id integer, row_number integer, alias varchar, asset_id varchar);

create table raw.performance (
    source_id integer, row_number integer, asset_id varchar, month date,
    net_mwh double, contract_mwh double, service_h double,
    attempted_starts bigint, actual_starts bigint, fuel_t double
);

create table raw.demand (
    source_id integer, row_number integer, time_utc timestamp,
    load_mw double, wind_mw double, solar_mw double, hydro_mw double
);

create table raw.schedule (
    source_id integer, row_number integer, asset_id varchar, time_utc timestamp, scheduled_mw double
);

create table raw.prices (source_id integer, row_number integer, time_utc timestamp, price_per_mwh double);

create table raw.inspections (
    source_id integer, row_number integer, asset_id varchar, time_utc timestamp,
    condition double, measurements varchar
);

create table raw.peers (
    source_id integer, row_number integer, peer_group varchar, asset_class varchar,
    af double, eaf double, forced_outage_rate double, efor double, eford double
);

-- Every asset that counts, with the part of the observed period in which it existed (empty if none).
create table core.assets (
    asset_id varchar, asset_class varchar, plant varchar, capacity_mw double,
    commissioned date, retired date, is_retired_by_failure boolean, length_km double, condition double,
    is_registered boolean, observed_from_utc timestamp, observed_to_utc timestamp
);

-- Disjoint stretches of one asset's time, cut at month ends. Time in service at full capacity has no row.
-- state: service, reserve, inactive, or the type of the full outage, whose event is event_key.
-- For an asset with no capacity, the derated columns hold a share of it in place of MW.
create table mart.timeline (
    asset_id varchar, month date, start_utc timestamp, end_utc timestamp, state varchar, event_key bigint,
    forced_derated_mw double, maintenance_derated_mw double, planned_derated_mw double,
    unstated_derated_mw double,
    is_unsized boolean,  -- derated, but the asset's capacity is unknown
    ends_in_start boolean  -- the asset goes into service at end_utc
);

-- Each derating's own share of the loss after the overlap rule. It accrues for `hours` of the
-- stretch: not under a full outage or, unless it is dominant itself, a dominant derating.
create table mart.deratings (
    event_key bigint, asset_id varchar, type varchar, is_dominant boolean,
    month date, start_utc timestamp, end_utc timestamp, mw_lost double, hours double, reserve_h double
);

-- Runs of forced full-outage time; event_key is the first event of the run.
create table mart.forced_runs (
    asset_id varchar, event_key bigint, month date, end_month date, start_utc timestamp, end_utc timestamp,
    forced_h double,
    is_carried_in boolean,  -- under way when observation began: not a failure, and its start is unknown
    is_repaired boolean  -- false: still out when observation ended, a censored repair
);

create view mart.failures as select * exclude (is_carried_in) from mart.forced_runs where not is_carried_in;

create table mart.asset_months (
    asset_id varchar, month date,
    period_h double, service_h double, reserve_h double,
    forced_h double, maintenance_h double, planned_h double, unstated_h double,
    forced_derated_h double, maintenance_derated_h double, planned_derated_h double,
    unstated_derated_h double, forced_derated_reserve_h double, unsized_h double, lost_mwh double,
    failures integer, repairs integer, momentary integer, starts integer, failed_starts integer
);

create table history.load_events (load_id integer, added bigint, changed bigint, removed bigint);

create table history.load_figures (load_id integer, month date, figure varchar, before double, after double);

create table history.reported (
    month date, plant varchar, reported_utc timestamp, last_load_id integer, figure varchar, value double
);

-- One row: what core and mart were built from, and what the log as a whole can support.
create table meta.build (
    build_id varchar, recipe varchar,
    observed_from_utc timestamp, observed_to_utc timestamp, observed_basis varchar, facts varchar
);
