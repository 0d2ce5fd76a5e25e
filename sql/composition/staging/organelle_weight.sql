-- p x e, before rescaling. Where e is infinite it is the limit of the product; NULL for a reference that lies
-- wholly in one compartment, against which a mixed list cannot be measured.
create macro organelle_weight(p, q, e) as
    case
        when p is null then null
        when q = 1 then 1
        when p = 1 then null
        when p = 0 then q / (1 - q)
        else p * e
    end
