-- A weight, multiplied by a factor, as a share of all the weights of its group. NULL if any of them is NULL.
create macro rescaled_share(own_weight, factor, weights) as
    case when list_count(weights) = len(weights) then
        own_weight * coalesce(factor, 1)
        / (list_sum(list_sort(weights)) - own_weight + own_weight * coalesce(factor, 1))
    end
