-- A GADS extension has the type of the event that it extends. These extend maintenance; the others are planned.
create or replace table core.maintenance_extensions as
with recursive coded as materialized (
    select event_key, asset_id, upper(type_code) as code, start_utc, end_utc
    from core.event_versions anti join core.superseded using (event_key)
    where length(type_code) = 2 and code in ('MO', 'ME', 'SE', 'D4', 'DM', 'DE') and not is_cancelled
),
chain as (
    select event_key, asset_id, end_utc, if(code[1] = 'M', 'SE', 'DE') as extension, false as is_extension
    from coded where code not in ('SE', 'DE')
    union
    select next.event_key, asset_id, next.end_utc, extension, true
    from chain join coded next using (asset_id) where next.start_utc = chain.end_utc and next.code = extension
)
select distinct event_key as extension_key from chain where is_extension;
