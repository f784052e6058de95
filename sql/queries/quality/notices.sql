select load_id as load, file, sheet, unnest(notices, recursive := true)
from raw.sources semi join core.sources using (source_id) order by source_id;
