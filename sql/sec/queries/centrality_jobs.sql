-- Centralities are measured for each network that has edges.
select distinct network from network_edge order by all
