select timezone from raw.sources union select $timezone::varchar order by all;
