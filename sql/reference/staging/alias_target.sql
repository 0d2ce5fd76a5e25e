insert into alias_target by name
with given as (
    select accession_key(alias) as key, identifier_key(identifier) as target_key, identifier, file_id, line, precedence
    from input_alias join source_file using (file_id) join source using (source)
    where not is_symbol
),
from_first_source as (
    select * from given
    where key != target_key
    qualify precedence = min(precedence) over (partition by key)
),
first_given as (
    select *, count(distinct target_key) over (partition by key) as n_targets
    from from_first_source
    qualify row_number() over (partition by key order by file_id, line) = 1
),
direct as (
    -- One accession for several loci means identical sequences: a group, filed under its first member.
    select * replace (if(n_targets = 1 or is_accession(key), target_key, null) as target_key)
    from first_given
)
-- An entry name stands for an accession, which another source may give a locus.
select
    direct.key,
    coalesce(onward.target_key, direct.target_key) as target_key,
    isoform_number(coalesce(onward.identifier, direct.identifier)) as isoform,
    direct.n_targets,
    direct.file_id,
    direct.line
from direct left join direct as onward on onward.key = direct.target_key
order by direct.key
