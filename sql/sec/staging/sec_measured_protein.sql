-- The proteins that count as measured in a condition: they are in two fractions of one of its runs.
-- snapshot: no
create view sec_measured_protein as
select distinct condition, protein_id from sec_protein join sec_run using (run) where sec_protein.n_fractions >= 2
