-- An asset that no register lists is known from its first event on. At the log's end all are known.
with seen as (
    select asset_id, min(start_utc) as first_utc
    from core.events semi join (from core.assets where not is_registered) using (asset_id)
    group by all
)
select asset_id, first_utc, month as known_from
from seen asof join core.months m on first_utc >= m.start_utc;
