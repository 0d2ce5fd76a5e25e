with lacking as (
    select run, examples(identifier) as names
    from n15_housekeeping anti join n15_protein_ratio using (run, protein_id) group by run
),
of_run as (
    select * from n15_rule join n15_normalisation using (run) left join lacking using (run)
)
select file_id, null as line, 0 as rows_dropped, if(n_normalising = 0, 'error', 'warning') as level,
    format('These `housekeeping` proteins have no ratio in this run: {}.', names) as message
from of_run where names is not null and normalisation = 'housekeeping'

union all
select file_id, null, 0, 'warning',
    format('{} of the {} proteins that the run is normalised by have one form only, so normalised_ratio means little. '
        || 'Set `ratio_normalisation`.', n_one_form, n_normalising)
from of_run where n_one_form > 0 and 2 * n_one_form >= n_normalising

union all
select file_id, min(line), 0, 'warning',
    format('Rows that name the same protein as one with more peptides or more signal were not used: {:,}, such as {}.',
        count(*), examples(identifier))
from n15_given_protein where repeat > 1 group by file_id

union all
select min(given.file_id), null, 0, 'error', 'this table has proteins, and another of the source has peptides. Give each a source.'
from n15_given_protein as given semi join n15_judged_ion using (run) group by run
