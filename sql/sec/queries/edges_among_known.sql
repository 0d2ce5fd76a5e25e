-- The pairs of known proteins that are an edge of any network: what the papers' rule predicts.
with known as (select protein_id from known_complex_member)
select distinct protein_a, protein_b from network_edge
where protein_a in (from known) and protein_b in (from known)
order by all
