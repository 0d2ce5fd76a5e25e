-- The edges of one network.
select protein_a, protein_b from network_edge where network = $network order by all
