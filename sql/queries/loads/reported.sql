-- What each month's latest report said. A null plant is the whole fleet.
select strftime(month, '%Y-%m') as month, plant, reported_utc, figure, value
from history.reported
qualify reported_utc = max(reported_utc) over (partition by month, plant)
order by month, plant nulls first;
