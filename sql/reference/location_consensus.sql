-- Where each protein is by all its evidence. Each marker set, each map and the fluorescent proteins have one vote.
create view location_consensus as
with vote as (
    select protein_id, compartment, 1 / count(*) over (partition by protein_id, origin, is_map) as share
    from (select distinct protein_id, origin, evidence like 'map%' as is_map, compartment from location_evidence)
),
tally as (
    select protein_id, compartment, round(sum(share), 9) as votes, count(*) as n_naming from vote group by protein_id, compartment
),
ranked as (
    select *, votes = max(votes) over (partition by protein_id) as is_leading from tally
),
summed as (
    select
        protein_id, round(sum(votes))::integer as n_origins, max(votes) as most_votes, max(n_naming) as most_naming,
        list_sort(list(compartment) filter (is_leading)) as leaders, list_sort(list(compartment) filter (not is_leading)) as others
    from ranked group by protein_id
)
select
    protein_id,
    -- The compartment with the most votes; NULL for a tie.
    case when len(leaders) = 1 then leaders[1] end as compartment,
    -- The compartments with the most votes, parted by bars.
    array_to_string(leaders, '|') as compartments,
    -- The share of the votes that each of those has. A vote for several compartments is divided among them.
    most_votes / n_origins as support,
    -- The marker sets, maps and fluorescence that locate it.
    n_origins,
    -- Whether there is no compartment that all of them name.
    most_naming < n_origins as has_conflict,
    -- The other compartments that are named, parted by bars.
    array_to_string(others, '|') as other_compartments
from summed
