-- The co-fractionation runs, with their calibration: expected fraction = slope x ln(mass in Da) + intercept.
create table sec_run (
    run varchar not null unique,
    condition varchar not null,
    -- The runs of its condition, itself included.
    n_runs integer not null,
    -- The fractions that were read.
    n_fractions integer not null,
    -- The lowest fraction's number.
    first_fraction integer not null,
    -- The highest fraction's number.
    last_fraction integer not null,
    -- The calibration's slope; NULL without one.
    slope double,
    -- The calibration's intercept.
    intercept double,
    -- The column standards that it was fitted to; NULL if the manifest gives it.
    n_standards integer,
    -- R squared of that fit.
    r_squared double,
    file_id integer not null
);

-- The thresholds in force for each run. The table setting explains them.
-- snapshot: no
create table sec_rule (
    run varchar not null,
    -- The setting of this name.
    min_adjacent_fractions integer not null,
    -- The setting of this name.
    min_peak_fractions integer not null,
    -- The setting of this name.
    peak_threshold double not null,
    -- The setting of this name.
    complex_shift integer not null,
    -- The setting of this name.
    degraded_shift integer not null,
    -- The setting of this name.
    min_points integer not null,
    -- Whether correlation_range is window.
    inside_window boolean not null,
    -- The setting of this name.
    min_r double not null,
    -- The setting of this name.
    high_confidence_r double not null,
    -- The setting of this name.
    max_apex_distance integer not null
);

-- Each protein's elution profile in each run: of several in the file, the one with the largest sum.
-- snapshot: no
create table sec_profile (
    run varchar not null,
    protein_id varchar not null,
    intensities double[] not null,
    identifier varchar not null,
    file_id integer not null,
    line bigint not null
);

-- Where each protein elutes in each run, against where its monomer would.
create table sec_protein (
    run varchar not null,
    protein_id varchar not null,
    -- The fraction with the highest intensity; of several, the first. NULL if the protein is in none.
    apex_fraction integer,
    -- Where the monomer would elute, by the calibration.
    expected_fraction integer,
    -- The retention shift: apex less expected fraction. Below 0 the protein elutes as something larger.
    shift integer,
    -- complex, monomer or degraded by its shift; filtered if it fails the quality filter; unknown without a
    -- mass or a calibration.
    status varchar not null,
    -- The monomer's mass in daltons: the one in the run's file, else the catalogue's.
    mass_da double,
    -- The mass in daltons that the calibration gives the apex.
    apparent_mass_da double,
    -- Apparent mass over the monomer's.
    mass_ratio double,
    -- The fractions in which the protein is present.
    n_fractions integer not null,
    -- The sum of its intensities.
    total_intensity double not null,
    -- Whether it is paired with others: it is complex, or it passes the filter in a run with no calibration.
    is_correlated boolean not null
);

-- The pairs of each run whose elution profiles correlate.
-- snapshot: no
create table sec_pair (
    run varchar not null,
    protein_a varchar not null,
    protein_b varchar not null,
    -- Pearson's r over the fractions in which both are present, to ten decimals.
    r double not null,
    -- The fractions that r is taken over.
    n_points integer not null,
    apex_distance integer not null,
    -- Whether r reaches high_confidence_r, with apexes at most max_apex_distance apart.
    high_confidence boolean not null,
    -- The window's last fraction: the heavier protein's expected one, or without a calibration the run's last.
    window_end integer not null,
    -- The fractions of the window in which both are present.
    n_window_points integer not null
);
