create or replace temp view windows as
select
    asset_id, capacity_mw, month,
    greatest(m.start_utc, since_utc) as start_utc, least(m.end_utc, observed_to_utc) as end_utc
from (select *, unnest(months_near(since_utc, observed_to_utc)) as month_number from scope where since_utc < observed_to_utc)
join core.months m using (month_number)
where since_utc < m.end_utc and observed_to_utc > m.start_utc;
