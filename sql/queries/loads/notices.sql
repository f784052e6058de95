select notice from (select source_id, unnest(notices) as notice from raw.sources where load_id = $load_id)
group by notice order by min(source_id), notice;
