insert into complex_detection by name
with listed as (
    select source, complex, complex_name, count(*) as n_listed from known_complex_member group by all
),
coeluting as (
    select
        condition, source, complex,
        string_agg(protein_id, ' ' order by protein_id) as members,
        if(
            count(relative_amount) = count(*),
            string_agg(case
                when relative_amount >= 100 then format('{:.0f}', relative_amount)
                when relative_amount >= 0.1 then format('{:.3g}', round(relative_amount, 1))
                when relative_amount >= 0.001 then format('{:.3g}', round(relative_amount, 3))
                else '<0.001'
            end, ':' order by protein_id),
            null
        ) as stoichiometry
    from complex_peak_member where peak = 1
    group by condition, source, complex
),
parts as (
    select condition, source, complex, count(*) as n_subcomplexes from complex_peak where form = 'sub-complex' group by all
)
select
    complex_test.*, complex_name, n_listed, members, stoichiometry,
    apex_fraction, apparent_mass_da, expected_mass_da, is_void, is_extrapolated,
    q_value < setting_number('call_fdr') as is_detected,
    coalesce(n_coeluting, 0) as n_coeluting,
    coalesce(n_subcomplexes, 0) as n_subcomplexes,
    apparent_mass_da / expected_mass_da as mass_ratio,
    apparent_mass_da < sqrt(monomer_mass_da * expected_mass_da) and not is_void as may_be_monomers
from complex_test
join listed using (source, complex)
left join (from complex_peak where peak = 1) using (condition, source, complex)
left join coeluting using (condition, source, complex)
left join parts using (condition, source, complex)
order by condition, source, p_value, complex
