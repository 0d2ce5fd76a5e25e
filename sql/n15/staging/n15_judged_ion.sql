-- Each ion with its protein, and whether its ratio counts for that protein.
-- snapshot: no
create view n15_judged_ion as
with clamped as (
    select
        *,
        case forms
            when 'light only' then ratio_limit
            when 'heavy only' then 1 / ratio_limit
            when 'both' then least(greatest(ratio, 1 / ratio_limit), ratio_limit)
        end as clamped_ratio
    from n15_ion join n15_rule using (file_id) left join n15_ion_protein using (file_id, ion_id)
),
-- A form under a twentieth of the other is often too weak for a good cosine, and whatever inflates it only hides a
-- ratio that is more extreme still.
flagged as (
    select
        *,
        coalesce((cs_light < min_cosine and clamped_ratio > 1 / 20) or (cs_heavy < min_cosine and clamped_ratio < 20), false)
            as is_flagged
    from clamped
),
tiered as (
    select *, case when forms != 'neither' then 2 * is_flagged::integer + is_shared::integer end as tier from flagged
)
select
    run, ion_id, protein_id, modified_sequence, is_modified, forms, clamped_ratio, light, heavy, is_flagged, is_shared,
    -- Whether the light form is there, and with a good cosine if it has one.
    forms in ('both', 'light only') and coalesce(cs_light >= min_cosine, true) as shows_light,
    -- The same for the heavy form.
    forms in ('both', 'heavy only') and coalesce(cs_heavy >= min_cosine, true) as shows_heavy,
    coalesce(tier = min(tier) over (partition by run, protein_id), false) as is_used,
    -- The log2 of clamped_ratio, but infinite at a bound.
    case clamped_ratio
        when ratio_limit then 'inf'::double when 1 / ratio_limit then '-inf'::double else log2(clamped_ratio)
    end as measured_log2
from tiered
