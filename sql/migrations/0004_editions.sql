-- A file is known by its folder and name. `copy` counts the times that the same bytes were put back.
-- A file loaded before this format has no folder, and replaces nothing unless its profile says so.
alter table raw.sources add column folder varchar;
alter table raw.sources add column copy integer default 0;
alter table raw.sources add column edition_rule varchar;
alter table raw.sources add column may_replace boolean default false;

alter table raw.assets add column valid_from date;

-- Runs of days for which a source of daily power levels gives an asset's level.
create table raw.reported_days (
    source_id integer, row_number integer, asset_id varchar, start_utc timestamp, end_utc timestamp
);

-- Rows that a person has checked. `subject` is what the row says, so it is found again in a later edition.
create table raw.confirmations (
    subject varchar not null, confirmed_utc timestamp not null, withdrawn_utc timestamp, remark varchar,
    load_id integer, file varchar, sheet varchar, row_number integer, asset_id varchar
);

-- The timeline's state may also be 'unreported'. A month in which the capacity changes has a row for each.
alter table mart.timeline add column capacity_mw double;
alter table mart.deratings add column capacity_mw double;
alter table mart.asset_months rename to capacity_months;
alter table mart.capacity_months add column capacity_mw double;
alter table mart.capacity_months add column from_utc timestamp;
alter table mart.capacity_months add column forced_mwh double;
alter table mart.capacity_months add column maintenance_mwh double;
alter table mart.capacity_months add column planned_mwh double;
alter table mart.capacity_months add column unstated_mwh double;
