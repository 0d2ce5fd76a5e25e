-- How each file of intensities was read.
-- snapshot: no
create table input_intensity_file (
    file_id integer not null,
    -- The program or the shape that was recognised.
    layout varchar not null,
    -- The quantity that was read.
    quantity varchar not null,
    -- linear, log2, log10 or ln.
    scale varchar not null,
    -- mass, molecules or relative.
    measure varchar not null
);

-- The protein groups of the files of intensities, as read.
-- snapshot: no
create table input_intensity (
    file_id integer not null,
    line bigint not null,
    -- The group's place in its file, from 0.
    row_index integer not null,
    identifier varchar not null,
    -- Its peptides, if the file says; for a long report, its rows in each sample.
    n_peptides double,
    -- The length that the file gives its first member.
    length_aa double,
    -- Its linear intensity in each of the file's samples; 0 is missing.
    intensities double[] not null
);

-- The protein groups of each intensities source, with the rows of its files side by side.
-- snapshot: no
create table intensity_group (
    source varchar not null,
    group_number integer not null,
    protein_group varchar not null,
    protein_id varchar not null,
    -- Its peptides, if a file says; for a long report, its rows in each sample.
    n_peptides double,
    -- The length that a file gives its first member.
    length_aa double,
    -- Its linear intensity in each of the source's samples; 0 is missing.
    intensities double[] not null
);

-- The samples of each intensities source that have each protein.
-- snapshot: no
create table intensity_protein (
    source varchar not null,
    protein_id varchar not null,
    -- The sample_id of each.
    sample_ids integer[] not null
);

-- What each compartment holds of each sample of intensities.
-- snapshot: no
create table intensity_compartment (
    sample_id integer not null,
    marker_set varchar not null,
    compartment varchar not null,
    -- The sample's distinct proteins in the compartment.
    n_proteins integer not null,
    -- Their summed intensity; NULL where the values are only relative.
    intensity double
);

-- The most intense proteins of each compartment, in each sample of intensities.
-- snapshot: no
create table intensity_leader (
    sample_id integer not null,
    marker_set varchar not null,
    compartment varchar not null,
    -- Its place in the compartment, from 1.
    place integer not null,
    protein_id varchar not null,
    -- The protein's share of the sample's intensity.
    intensity_share double not null
);

-- The molar amounts of the intensities that are merged into NPAS.
-- snapshot: no
create table intensity_amount (
    sample_id integer not null,
    protein_id varchar not null,
    -- iBAQ as it is, or any other intensity over the protein's length; NULL where no length is known.
    molar_amount double
);

-- The quality of each sample of intensities.
create table sample_quality (
    source varchar not null,
    sample varchar not null,
    condition varchar,
    -- The protein groups that it has an intensity for.
    n_groups integer not null,
    -- The share of the source's groups that it lacks.
    missing_share double not null,
    -- Its summed intensity, before normalisation.
    total_intensity double not null,
    -- What normalisation subtracts from its log2 intensities.
    log2_offset double not null,
    -- Its median correlation with the other samples of its condition.
    r_to_replicates double,
    pc1 double,
    pc2 double,
    pc3 double,
    -- Another condition that it looks more like than its own. It may be swapped or mislabelled.
    resembles varchar,
    sample_id integer primary key,
    sample_number integer not null
);

-- How alike each two samples of an intensities source are, in both orders.
create table sample_correlation (
    source varchar not null,
    sample varchar not null,
    -- The sample that it is compared with.
    other_sample varchar not null,
    -- The protein groups that both have.
    n_shared integer not null,
    -- The correlation of their log2 intensities over those.
    r double
);

-- How well the replicates of each condition of intensities agree.
create table condition_quality (
    source varchar not null,
    condition varchar not null,
    -- Its samples.
    n_samples integer not null,
    -- The protein groups that every one of them has.
    n_complete integer not null,
    -- The median over the groups of the standard deviation over the mean, of the normalised linear intensities.
    median_cv double,
    -- The lower quartile of those coefficients of variation.
    cv_q1 double,
    -- Their upper quartile.
    cv_q3 double
);

-- The principal components of each intensities source.
create table intensity_component (
    source varchar not null,
    -- The component, from 1.
    component integer not null,
    -- Its share of the variance.
    variance_share double not null,
    -- The protein groups that were used.
    n_groups integer not null
);

-- The samples that each contrast compares protein by protein.
create table contrast_sample (
    contrast varchar not null,
    source varchar not null,
    sample varchar not null,
    -- Whether it is of the test condition.
    is_test boolean not null,
    -- Its pair, in a paired contrast.
    pair varchar
);

-- How each protein group changes in amount, by intensities or by spectral counts. It has the groups that either condition has.
create table protein_contrast (
    contrast varchar not null,
    source varchar not null,
    protein_group varchar not null,
    protein_id varchar not null,
    -- The samples of the test condition in which it was found.
    n_test integer not null,
    -- The samples of the control in which it was found.
    n_control integer not null,
    log2_fold_change double,
    -- The p-value that it changes by more than min_fold_change; NULL if it has too few values.
    p_value double,
    -- The false discovery rate at which it would be called, by Benjamini and Hochberg.
    q_value double,
    -- up, down, unchanged, test only, control only or too few values. The two with "only" are observations, and no test.
    call varchar not null,
    -- The compartment that the default marker set gives it; NULL for none.
    compartment varchar,
    -- Its log2 fold change, less that of its compartment's markers.
    log2_within_compartment double,
    -- The p-value of that change.
    p_within_compartment double,
    -- The q-value of that change.
    q_within_compartment double,
    -- Its mean normalised log2 intensity; for counts, the log2 of their mean.
    log2_mean double not null,
    group_number integer not null
);

-- How each compartment as a whole changes in each contrast, against the bulk of the proteins.
create table compartment_contrast (
    contrast varchar not null,
    source varchar not null,
    marker_set varchar not null,
    compartment varchar not null,
    -- The markers that were measured in both conditions.
    n_markers integer not null,
    log2_fold_change double,
    -- The p-value that it changes by more than min_fold_change, with the samples as the replicates.
    p_value double,
    -- The q-value among the contrast's compartments.
    q_value double,
    -- up, down, unchanged or too few values.
    call varchar not null,
    -- Its proteins that change within it.
    n_changed_within integer not null
);

-- What there is to say of the tests of amounts. load_note has the same.
-- snapshot: no
create table contrast_note (
    file_id integer not null,
    line bigint,
    -- info, warning or error.
    level varchar not null,
    -- The note.
    message varchar not null
);

-- The terms and known complexes of each contrast's changed proteins, against its measured ones.
create table contrast_enrichment (
    contrast varchar not null,
    source varchar not null,
    -- The changed proteins: up or down for those with a q-value below call_fdr, or test only or control only.
    direction varchar not null,
    -- term or complex.
    set_kind varchar not null,
    -- The annotations or complexes source.
    set_source varchar not null,
    -- The term's code, or the complex.
    term varchar not null,
    term_name varchar,
    -- The changed proteins that have it. Terms with fewer than two are not listed.
    n_with_term integer not null,
    -- The changed proteins; for terms, those that have any term of the source.
    n_in_set integer not null,
    -- The measured proteins that have it.
    n_background_with_term integer not null,
    -- The measured proteins; for terms, those that have any term of the source.
    n_background integer not null,
    -- Its share of the changed proteins over its share of the measured ones.
    fold_enrichment double not null,
    -- The one-sided p-value of Fisher's exact test.
    p_value double not null,
    -- The q-value, among the source's terms that two measured proteins have.
    q_value double not null
);
