with of_source as (
    select source, min(file_id) as file_id, any_value(kind) as kind, min(signal_share) as least, max(signal_share) as most
    from orthologue_coverage join sample using (source, sample) group by source
)
select
    file_id,
    if(least < 0.5, 'warning', 'info') as level,
    format(
        'Proteins with a counterpart in Arabidopsis make up {} of {}. The others are unassigned, and orthologue_coverage has each sample.',
        if(round(100 * least) = round(100 * most), '', format('{:.0f} to ', 100 * least)) || format('{:.0f}%', 100 * most),
        case kind when 'list' then 'the proteins' when 'intensities' then 'the intensity' else 'the spectra' end
    ) as message
from of_source

union all
select file_id, 'warning', 'NPAS is Arabidopsis''s and is not lent, so the compositions of these lists only count proteins. Intensities or spectral counts measure them.'
from of_source
where kind = 'list' and exists (from npas) and source not in (select source from sample_protein join npas using (protein_id) semi join orthologue using (protein_id))
