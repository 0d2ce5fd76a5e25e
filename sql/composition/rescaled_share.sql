-- A weight, multiplied by a factor, as a share of all the weights of its group. NULL if any of them is NULL.
create macro rescaled_share(own_weight, factor, weights) as
    if(list_count(weights) = len(weights),
        own_weight * coalesce(factor, 1) / (list_sum(weights) - own_weight + own_weight * coalesce(factor, 1)),
        null)
