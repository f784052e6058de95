-- For kinds other than events: a new row that says what the last row with its key already said.
insert into repeats
with rows as (
    select
        source_id, row_number, precedence,
        hash(*columns(lambda name: list_contains($key, name))) as key,
        hash(*columns(lambda name: name not in ('source_id', 'row_number', 'precedence'))) as content
    from (select * exclude (timezone, new_timezone) from counted_rows($table))
    where columns(lambda name: name = $key[-1]) is not null
)
select source_id, row_number from rows
qualify source_id >= $first_source_id
    and content = lag(content) over (partition by key order by precedence, source_id, row_number);
