-- The fractions in which both of two elution profiles are present.
create macro shared_fractions(profile_a, profile_b) as
    len(list_filter(list_zip(profile_a, profile_b), lambda both_values: both_values[1] > 0 and both_values[2] > 0))
