-- With no capacity, a forced loss in MW may be a failure or a derating. To leave out only the assets that have one
-- would keep the luckier ones, so failures are unknown for every asset of the class that has no capacity.
create or replace table core.uncountable as
with unrated as (select asset_id, asset_class from core.assets where capacity_mw is null)
select asset_id from unrated
where asset_class in (
    select asset_class from unrated semi join (
        from current_events where exists (from unrated) and type = 'forced' and is_unsized
    ) using (asset_id)
);
