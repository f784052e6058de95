-- Every issue of one month's report, newest first. A null plant is the whole fleet.
select strftime(month, '%Y-%m') as month, plant, reported_utc, figure, value as reported_value
from history.reported
where month = $month and plant is not distinct from $plant::varchar
order by reported_utc desc, figure;
