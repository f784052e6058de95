-- Each local day's mean temperature over all the places that have one, and its peak load.
with weather as (
    select day, avg(temperature_c) as temperature_c
    from (
        select timezone($timezone, timezone('UTC', time_utc))::date as day, plant, avg(temperature_c) as temperature_c
        from core.weather group by all
    )
    group by day
),
peaks as (
    select timezone($timezone, timezone('UTC', time_utc))::date as day, max(load_mw) as peak_mw
    from core.demand where time_utc is not null group by day
)
select day, round(temperature_c, 6) as temperature_c, peak_mw from weather full join peaks using (day) order by day;
