select count(distinct (source_id, row_number)) as rows
from core.doubts join core.sources using (source_id)
where load_id = $load_id and finding in ('losses_differ', 'code_and_mw_differ', 'lengths_differ');
