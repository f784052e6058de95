-- What the statistics were at each refresh: a row for each class (asset_id is null) and for each asset.
-- The rates are those that the calculators used. fingerprint tells whether data or settings have changed.
create table history.parameters (
    refit integer not null, fitted_utc timestamp not null, fingerprint varchar not null,
    last_load_id integer, observed_from date, observed_to date,
    asset_class varchar, asset_id varchar,
    failures bigint, exposure_h double, repairs bigint, forced_h double,
    failure_rate_per_h double, failure_rate_per_h_low double, failure_rate_per_h_high double, source varchar,
    repair_rate_per_h double, repair_rate_per_h_low double, repair_rate_per_h_high double, repair_source varchar,
    uptime_model varchar, uptime_shape double, uptime_scale_h double,
    repair_model varchar, repair_shape double, repair_scale_h double,
    life_model varchar, life_shape double, life_scale_years double
);
