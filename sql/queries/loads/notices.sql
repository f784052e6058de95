select reason, reason_code, reason_arguments
from (select source_id, unnest(notices, recursive := true) from raw.sources where load_id = $load_id)
group by all order by min(source_id), reason;
