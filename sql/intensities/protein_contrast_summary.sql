-- What each contrast has found in each source of intensities or spectral counts.
create view protein_contrast_summary as
with compared as (
    select contrast, source, count(*) filter (is_test) as n_test, count(*) filter (not is_test) as n_control
    from contrast_sample group by contrast, source
)
select
    contrast, source,
    -- The samples of the test condition.
    compared.n_test,
    -- The samples of the control.
    compared.n_control,
    -- The protein groups that were tested.
    count(p_value) as n_tested,
    -- Those called up.
    count(*) filter (call = 'up') as n_up,
    -- Those called down.
    count(*) filter (call = 'down') as n_down,
    -- The groups found throughout the test and never in the control.
    count(*) filter (call = 'test only') as n_test_only,
    -- The groups found throughout the control and never in the test.
    count(*) filter (call = 'control only') as n_control_only
from compared join protein_contrast using (contrast, source)
group by contrast, source, compared.n_test, compared.n_control
