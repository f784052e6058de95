-- Each derating's share of the loss where deratings overlap. Dominant ones contend only with each other.
--
-- Both rules ask one question at each moment: going down a ranking of the running events, which one first
-- overdraws a budget? `add` ranks by start, weighs MW and has the capacity to spend; `deepest` ranks by
-- depth, weighs 1 and has nothing. A binary search over ranks answers it for all moments at once, in
-- n log n, where joining moments to events would be quadratic.
create or replace temp table clustered as
with opened as (
    select
        *,
        coalesce(max(to_utc) over (
            partition by asset_number, is_dominant order by turn rows between unbounded preceding and 1 preceding
        ) <= from_utc, true) as opens
    from spans where not is_alone and loss_w is not null
)
select
    *,
    (asset_number::bigint << 32) + max(turn) filter (opens) over (
        partition by asset_number, is_dominant order by turn rows unbounded preceding
    ) as cluster
from opened;

create or replace temp table contests as
select
    cluster, count(*) as size, length(bin(size))::integer as levels,
    bool_or(is_deepest or is_dominant) as by_depth,
    case when by_depth then 0 else round(coalesce(any_value(capacity_mw), 1) * 1e6)::bigint end as budget
from clustered join scope using (asset_number)
group by cluster
having size > 1 and sum(loss_w) > budget;

create or replace temp table contenders as
select
    c.*, by_depth, levels, case when by_depth then 1 else loss_w end as weight,
    row_number() over (partition by cluster order by case when by_depth then -loss_w else 0 end, turn) - 1 as rank
from clustered c join contests using (cluster);

create or replace temp table shares as
with recursive edges as materialized (
    select cluster, levels, rank, from_utc as moment, weight from contenders
    union all
    select cluster, levels, rank, to_utc, -weight from contenders
),
search(cluster, moment, level, node, budget) as (
    select distinct cluster, moment, contests.levels, 0::bigint, budget from edges join contests using (cluster)
    union all
    -- The node's first half either overdraws the budget, and holds the answer, or is paid for in full.
    select cluster, moment, level - 1, node * 2 + (spent <= budget)::bigint, budget - if(spent <= budget, spent, 0)
    from (
        select *, (sum(weight) over (partition by cluster, node order by moment))::bigint as spent
        from (
            select cluster, moment, level, node, budget, 0 as weight from search where level > 0
            union all
            select cluster, moment, level, rank >> level, null, weight
            from edges join (select distinct cluster, level from search where level > 0) using (cluster)
            where (rank >> (level - 1)) % 2 = 0
        )
    )
    where budget is not null
),
moments as (
    select
        cluster, moment, node as marginal_rank, budget as remainder,
        lead(moment) over in_time as next_moment,
        -- Ranks below this are paid in full; it only ever rises.
        least(node, sum(coalesce(starting, 0)) over in_time)::bigint as paid
    from search
    left join (select cluster, from_utc as moment, count(*) as starting from contenders group by all)
        using (cluster, moment)
    where level = 0
    window in_time as (partition by cluster order by moment)
),
newly_paid as (
    select cluster, moment, unnest(range(earlier_paid, paid)) as rank
    from (
        select *, lag(paid, 1, 0) over (partition by cluster order by moment) as earlier_paid
        from moments semi join (from contests where not by_depth) using (cluster)
    )
)
select asset_number, event_key, type, is_dominant, from_utc, to_utc, loss_w
from clustered anti join contests using (cluster)
union all
select asset_number, event_key, type, is_dominant, moment, next_moment, if(by_depth, loss_w, remainder)
from moments m join contenders c on c.cluster = m.cluster and c.rank = m.marginal_rank
where by_depth or remainder > 0
union all
select asset_number, event_key, type, is_dominant, moment, to_utc, loss_w
from newly_paid join contenders using (cluster, rank)
where moment < to_utc;

create or replace temp table monthly_shares as
select
    s.* exclude (from_utc, to_utc, month_number), m.month,
    greatest(from_utc, m.start_utc) as from_utc, least(to_utc, m.end_utc) as to_utc
from (select *, unnest(months_near(from_utc, to_utc)) as month_number from shares) s
join core.months m using (month_number)
where s.from_utc < m.end_utc and s.to_utc > m.start_utc;
