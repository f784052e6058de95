-- Which of the steps that few logs need have anything to do.
select
    exists (from raw.events where lower(status) = 'proposed') as has_proposals,
    exists (from raw.events where group_size(customers, load_cut_mw) is not null) as has_groups;
