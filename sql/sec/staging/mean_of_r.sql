-- An aggregate: the mean of r, summed exactly so that its digits do not vary from one build to the next.
create macro mean_of_r(any_r) as sum((any_r * 1e10)::bigint) / count(any_r) / 1e10
