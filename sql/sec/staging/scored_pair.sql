-- interaction_score as whole numbers.
-- snapshot: no
create view scored_pair as
with word as (
    select number_a, first_b, generate_subscripts(words, 1) - 1 as place, unnest(words) as bits from packed_score
),
unpacked as (
    select number_a, first_b + 3 * place::integer + third as number_b, ((bits >> (20 * third)) & 1048575)::integer - 1 as millionths
    from word cross join (values (0), (1), (2)) as thirds (third)
)
select
    -- The first protein's number.
    number_a,
    -- The second protein's number.
    number_b,
    -- The score times a million.
    millionths
from (from leading_pair union all from unpacked where millionths >= 0)
