select load_id as load, file, sheet, unnest(notices) as reason
from raw.sources semi join core.sources using (source_id) order by source_id;
