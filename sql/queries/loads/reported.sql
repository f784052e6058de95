-- What every issue of every report said. A null plant is the whole fleet.
select month, plant, reported_utc, figure, value as reported_value from history.reported
order by month, plant nulls first, reported_utc;
