with merged as (
    select
        source, count(distinct protein_id) filter (molar_amount is null) as n_unknown, count(molar_amount) as n_known,
        examples(case when molar_amount is null then protein_id end) as some_names
    from intensity_amount join sample using (sample_id) group by source
)
select
    file_id,
    if(measure = 'relative' or n_known = 0, 'error', 'warning') as level,
    case
        when measure = 'relative' then 'ratios say nothing of a protein''s amount, so they cannot be merged into NPAS. Remove `in_npas`.'
        when n_known = 0 then '`in_npas` needs molar amounts. Add a `proteins` source, for the lengths, or read iBAQ with `intensity = "ibaq"`.'
        else format('Proteins with no length are left out of NPAS: {:,} ({}). A `proteins` source gives lengths.', n_unknown, some_names)
    end as message
from merged join intensity_source using (source)
where measure = 'relative' or n_unknown > 0
