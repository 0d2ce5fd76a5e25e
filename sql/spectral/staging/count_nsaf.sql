-- NSAF of each row of the counts sources that has a length: the file's own, else the catalogue's. A sample has
-- none if over a tenth of its spectra are of proteins without.
-- snapshot: no
create view count_nsaf as
with counted as (
    select
        sample_id, source, sample, identifier,
        ordered_sum(spectral_count) as psms,
        coalesce(min(input_count.length_aa), min(catalogue_length.length_aa)) as length_aa
    from input_count join sample using (file_id, position) left join catalogue_length using (identifier)
    where kind = 'counts'
    group by sample_id, source, sample, identifier
),
total as (
    select sample_id, ordered_sum(psms / length_aa) as total_saf from counted group by sample_id
    having sum(psms) filter (length_aa is not null) >= 0.9 * sum(psms)
)
select
    sample_id,
    source,
    sample,
    identifier,
    -- The length that NSAF divides by; NULL if none is known.
    length_aa,
    psms,
    psms / length_aa / total_saf as nsaf
from counted left join total using (sample_id)
