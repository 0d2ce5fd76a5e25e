insert into marker_stability by name
with size as (
    select marker_set, compartment, coverage_pct, greatest(round(count(*) * coverage_pct / 45), 1) as n_markers, ordered_sum(npas) as whole
    from marker left join npas using (protein_id) cross join (select unnest([23, 18, 14, 9, 5, 2.4]::double[]) as coverage_pct)
    where not is_lent
    group by marker_set, compartment, coverage_pct
),
-- Each repeat shuffles a compartment's markers once, and each size takes the first of them.
shuffled as (
    select marker_set, compartment, repeat, list(coalesce(npas, 0) order by md5_number_lower(seed || '/' || repeat || '/' || protein_id)) as values
    from marker left join npas using (protein_id), range(6) as repeats(repeat), (select value as seed from setting where name = 'seed')
    where not is_lent and exists (from npas)
    group by marker_set, compartment, repeat
),
reduced as (
    select * exclude (values), list_sum(values[:n_markers::bigint]) as kept from shuffled join size using (marker_set, compartment)
),
total as (
    select marker_set, coverage_pct, repeat, nullif(ordered_sum(kept), 0) as all_kept, ordered_sum(whole) as all_whole
    from reduced group by all
)
select
    marker_set, coverage_pct, compartment, n_markers,
    ordered_sum(kept / all_kept) / nullif(count(all_kept), 0) as mean_share,
    stddev_samp(kept / all_kept order by repeat) as sd_share,
    any_value(coalesce(whole, 0) / all_whole) as whole_share
from reduced join total using (marker_set, coverage_pct, repeat)
group by marker_set, coverage_pct, compartment, n_markers
order by marker_set, coverage_pct desc, compartment
