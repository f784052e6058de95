create or replace temp view window_spans as
select asset_id, capacity_mw, since_utc as from_utc, until_utc as to_utc from scope;
