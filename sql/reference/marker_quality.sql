-- Each marker set's coverage, accuracy and abundance bias: by compartment, and with a NULL compartment as a whole.
create view marker_quality as
with compared as (
    select source as marker_set, coalesce(value, source) as predictor from source_setting where name = 'predicted'
),
predicted as (
    select distinct compared.marker_set, compartment, protein_id, log10(npas) as log10_npas
    from compared join location on location.marker_set = predictor left join npas using (protein_id)
),
of_predicted as (
    select marker_set, compartment, count(*) as n_predicted, median(log10_npas) as log10_npas from predicted group by marker_set, compartment
    union all
    select marker_set, null, count(*), median(log10_npas) from (select distinct marker_set, protein_id, log10_npas from predicted) group by marker_set
),
majority as (
    select protein_id, count(*) > 1 as is_tied, list(compartment) as leaders
    from (from fluorescence qualify n_studies = max(n_studies) over (partition by protein_id)) group by protein_id
),
of_markers as (
    select
        marker_set, compartment, count(*) as n_markers, median(log10(npas)) as log10_npas, count(is_tied) as n_fluorescent,
        count(*) filter (list_contains(leaders, compartment) and not is_tied) as n_agreeing,
        count(*) filter (list_contains(leaders, compartment) and is_tied) as n_tied
    from marker left join npas using (protein_id) left join majority using (protein_id)
    where not is_lent
    group by grouping sets ((marker_set, compartment), (marker_set))
)
select
    own.marker_set,
    own.compartment,
    -- The markers.
    n_markers,
    -- The proteins that the set's own table, or the one that `predicted` names, places there, alone or among others.
    n_predicted,
    -- n_markers over n_predicted.
    n_markers / n_predicted as coverage,
    -- The markers that have a fluorescent-protein localisation.
    n_fluorescent,
    -- The share of n_fluorescent for which more studies find the marker's compartment than any other.
    n_agreeing / nullif(n_fluorescent, 0) as accuracy,
    -- The markers for which as many studies find another compartment. They do not count as agreeing.
    n_tied,
    -- The markers' median NPAS over that of the predicted proteins. Above 1, the set favours abundant proteins.
    10 ** (own.log10_npas - whole.log10_npas) as abundance_bias
from of_markers as own
left join of_predicted as whole on whole.marker_set = own.marker_set and whole.compartment is not distinct from own.compartment
