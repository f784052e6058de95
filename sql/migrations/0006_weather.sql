create table raw.weather (
    source_id integer, row_number integer, time_utc timestamp, temperature_c double, plant varchar
);
