-- The fractions of each sec file.
-- snapshot: no
create table input_fraction (
    file_id integer not null,
    fraction integer not null,
    -- Its column's header, or its label in a long table.
    header varchar not null
);

-- Elution profiles, as read.
-- snapshot: no
create table input_elution (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    -- The mass in daltons that the file gives.
    mass_da double,
    intensities double[] not null,
    -- The rows of the file that hold the profile.
    n_rows integer not null
);

-- Column standards, as read.
-- snapshot: no
create table input_standard (
    file_id integer not null,
    line bigint not null,
    -- The standard's mass in daltons.
    mass_da double not null,
    -- Where it peaks, which may be between two fractions.
    fraction double not null
);

-- Whether known pairs are more frequent among the predicted pairs than among the other pairs of the same
-- correlated proteins.
create table known_pair_enrichment (
    -- The source of the known pairs.
    source varchar not null,
    condition varchar not null,
    -- The run; NULL for what all of the condition's runs have.
    run varchar,
    -- Whether only high-confidence pairs count as predicted. With no run, they are the network.
    high_confidence boolean not null,
    -- Predicted pairs that are known.
    predicted_known bigint not null,
    -- Predicted pairs that are not.
    predicted_unknown bigint not null,
    -- Other pairs that are known.
    other_known bigint not null,
    -- Other pairs that are not.
    other_unknown bigint not null,
    -- The share of known pairs among the predicted, over that among the others.
    fold_enrichment double,
    -- One-sided binomial test at the other pairs' rate; NULL if that is 0.
    binomial_p double,
    -- Pearson's chi-square, without continuity correction.
    chi_square double,
    -- Its p-value, which is small for a shortage too.
    chi_square_p double,
    -- Fisher's exact test, one-sided.
    fisher_p double
);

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
    -- The retention shift: apex less expected fraction, or the reverse if the last fractions are the heavy ones. Below
    -- 0 the protein elutes as something larger.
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

-- The profiles that are correlated, numbered by run and then by protein.
-- snapshot: no
create table numbered_profile (
    -- Its number in numbered_pair.
    profile_number integer not null,
    run varchar not null,
    protein_id varchar not null,
    -- As in sec_protein.
    apex_fraction integer not null,
    -- The last fraction of its window: the expected one, or without a calibration the run's last.
    window_end integer not null,
    -- Whether the run's calibration puts the heavy end last, so that windows start there.
    is_heavy_last boolean not null
);

-- sec_pair by the profiles' numbers, since millions of names would take longer to store than to correlate.
-- snapshot: no
create table numbered_pair (
    -- The first profile's number.
    number_a integer not null using compression rle,
    -- The second profile's number.
    number_b integer not null using compression bitpacking,
    -- As in sec_pair.
    r double not null using compression uncompressed,
    -- As in sec_pair.
    n_points usmallint not null using compression bitpacking,
    -- As in sec_pair.
    n_window_points usmallint not null using compression bitpacking,
    -- As in sec_pair.
    high_confidence boolean not null using compression uncompressed
);

-- Each condition's network, and what all of its runs have in common.
create table network (
    network varchar primary key,
    -- The condition's runs.
    n_runs integer not null,
    -- Proteins that are correlated in every run.
    n_candidates integer not null,
    -- Pairs that are kept in every run.
    n_pairs bigint not null,
    -- Pairs of high confidence in every run.
    n_edges bigint not null,
    -- Proteins with an edge.
    n_nodes integer not null,
    -- Its modules.
    n_modules integer not null
);

-- The pairs that have high confidence in every run of a condition.
create table network_edge (
    network varchar not null,
    protein_a varchar not null,
    protein_b varchar not null,
    -- The mean of r over the runs.
    r double not null
);

-- The proteins of each network, measured as by Cytoscape's NetworkAnalyzer: within their connected component.
create table network_node (
    network varchar not null,
    protein_id varchar not null,
    -- Its edges.
    degree integer not null,
    -- Its mean share of the shortest paths between two other nodes of its component.
    betweenness double not null,
    -- 1 over its mean distance to the other nodes of its component.
    closeness double not null,
    -- The shortest paths through it, over ordered pairs. Exact up to 9e15.
    stress double not null,
    -- The share of the pairs of its neighbours that are linked; 0 with one neighbour.
    clustering double not null,
    -- The nodes of its component. Betweenness and closeness run high in small ones.
    component_size integer not null
);

-- The members of each module, or predicted complex.
create table network_module_member (
    network varchar not null,
    module integer not null,
    protein_id varchar not null
);

-- log2 ratios of betweenness between random networks with the nodes and edges of a contrast's two.
create table network_random_baseline (
    contrast varchar not null,
    -- The ratios, pooled over nodes and over the setting random_networks.
    n_changes bigint not null,
    -- Their mean, which is not 0 where the two networks differ in size.
    mean double not null,
    -- Their standard deviation.
    sd double not null,
    -- Their 2.5th percentile.
    low double not null,
    -- Their 97.5th percentile.
    high double not null
);

-- What the rule of network_contrast shows between the two sides of network_relabelled_run, which mix the conditions.
-- snapshot: no
create table network_relabelling (
    contrast varchar not null,
    -- Edges of the relabelled test alone.
    edges_gained bigint not null,
    -- Edges of the relabelled control alone.
    edges_lost bigint not null,
    -- Proteins with a betweenness above 0 in both.
    n_betweenness_changes bigint not null,
    -- The standard deviation of their log2 ratios.
    betweenness_sd double,
    -- Those outside the middle 95% of the ratios between random networks of these two sizes.
    n_beyond_random bigint
);

-- Tests of whether a term is more frequent in a set of proteins than among those that could have been in the set.
-- Only proteins with a term of the source count. Every term with two proteins in the set is listed, enriched or not.
create table term_enrichment (
    -- network, module, betweenness above or betweenness below: see against_random in network_contrast_node.
    set_kind varchar not null,
    -- The network, or for a change in betweenness the contrast.
    set_name varchar not null,
    -- The module, if the set is one.
    module integer,
    -- The source of the terms.
    source varchar not null,
    term varchar not null,
    term_name varchar,
    -- The set's proteins with the term.
    n_with_term integer not null,
    -- The set's proteins.
    n_in_set integer not null,
    -- The background's proteins with the term, the set's included.
    n_background_with_term integer not null,
    -- The background's proteins.
    n_background integer not null,
    -- The term's share of the set over its share of the background.
    fold_enrichment double not null,
    -- Fisher's exact test, one-sided.
    p_value double not null,
    -- The terms that the background has, for which the next two correct.
    n_tests integer not null,
    -- The p-value after Bonferroni's correction.
    bonferroni_p double not null,
    -- The false discovery rate by Benjamini and Hochberg.
    q_value double not null
);

-- The proteins of interaction_score.
-- snapshot: no
create table scored_protein (
    -- Its number in scored_pair.
    protein_number integer not null,
    protein_id varchar not null,
    -- Its fold from 1 to 5, if it is in a complex that the model learns from.
    fold integer,
    -- The later proteins that it shares a run with, and so has a score with, stored or not.
    n_partners integer not null
);

-- The scores of the pairs that are predicted or confident, as whole numbers.
-- snapshot: no
create table leading_pair (
    -- The first protein's number.
    number_a integer not null,
    -- The second protein's number.
    number_b integer not null,
    -- The score times a million.
    millionths integer not null
);

-- The scores of the other stored pairs, packed. scored_pair unpacks them.
-- snapshot: no
create table packed_score (
    -- The first protein's number.
    number_a integer not null,
    -- The number of the second protein of the first score. The next scores are of the next proteins.
    first_b integer not null,
    -- Three scores to a number, in 20 bits each from the lowest up: the millionths plus 1, or 0 for no score.
    words bigint[] not null using compression uncompressed
);

-- How well interaction_score and the papers' rule tell the pairs within known complexes from the other pairs
-- of their proteins. Each score here is from a model that saw neither protein.
create table interaction_evaluation (
    -- interaction_score, or paper_rule: ranked by mean r over the runs, and predicted if in a network.
    method varchar not null,
    -- The seed that dealt the complexes into folds.
    fold_seed integer,
    -- Whether these are the folds behind the stored scores.
    is_stored boolean not null,
    -- The pairs judged.
    n_pairs bigint not null,
    -- Those that share a complex. Their share is the precision of chance.
    n_known_pairs bigint not null,
    -- The area under the ROC curve; 0.5 is chance.
    auroc double not null,
    -- The area under the curve of precision against recall.
    average_precision double not null,
    -- The lowest score at which these pairs reach target_precision; NULL if none does.
    threshold double,
    -- The pairs judged that reach the threshold, or are in a network.
    n_predicted bigint not null,
    -- The share of those that share a complex. These pairs chose the threshold, so it is no independent check.
    precision double,
    -- The share of the known pairs that is predicted.
    recall double not null,
    -- The share of the other pairs that is predicted.
    false_positive_rate double not null
);

-- The estimated share of false pairs among all pairs of the proteome that reach a score. By markers it is a
-- lower bound; by held-out pairs it may be too high or too low.
create table interaction_false_share (
    -- An interaction_score, in steps of 0.001.
    score double not null,
    -- The pairs that reach it.
    n_pairs bigint not null,
    -- Those whose partners both have a marker.
    n_located bigint not null,
    -- Those of them whose partners lie in different compartments.
    n_apart bigint not null,
    -- The share of random located pairs that lie apart; NULL without markers.
    chance_apart double,
    -- The estimate, at its upper 95% confidence limit. It never falls as the score falls.
    false_share double not null,
    -- What it rests on: markers, or held-out pairs (of the known complexes) where markers are few or mostly of one compartment.
    basis varchar not null
);

-- Whether each network's edges join proteins of one compartment more often than random pairs of its proteins do.
create table network_location_check (
    network varchar not null,
    -- The edges whose proteins both have a marker.
    n_located bigint not null,
    -- Those whose proteins lie in different compartments.
    n_apart bigint not null,
    -- The share of random pairs of its located proteins that lie apart.
    chance_apart double,
    -- The share of edges that lie apart, over chance_apart: a lower bound on the share of false edges. NULL if not checked.
    false_share double,
    -- better than chance if false_share is surely below 0.9, else no better than chance; not checked where too few edges are located or one compartment has most markers.
    verdict varchar not null
);

-- Each protein's ten best partners in each network.
create table protein_partner (
    protein_id varchar not null,
    network varchar not null,
    -- The partner's place, from 1 for the highest r.
    place integer not null,
    -- The partner's protein_id.
    partner varchar not null,
    -- The correlation of their profiles; the mean over the replicates.
    r double not null,
    -- Their interaction_score, if it reaches the threshold.
    score double,
    is_known boolean not null,
    shares_compartment boolean
);

-- How each protein's elution differs in a contrast, for those seen in both conditions. Fractions are numbered as in the
-- control's first run.
create table sec_elution_change (
    contrast varchar not null,
    protein_id varchar not null,
    -- The test condition's runs that have it.
    n_test integer not null,
    -- The control's runs that have it.
    n_control integer not null,
    -- The share of its signal that elutes elsewhere in the test than in the control, from 0 to 1.
    distance double not null,
    -- The squared difference over the spread of replicates, as a multiple of the median protein's. It ranks the changes.
    statistic double,
    -- The chance of so large a statistic with relabelled replicates. NULL with fewer than two runs a side.
    p_value double,
    -- The false discovery rate at which it is called.
    q_value double,
    -- The fraction that lost the largest share of its signal.
    lost_fraction integer,
    -- The first of the adjacent fractions that lost at least a quarter as much.
    lost_first integer,
    -- The last of them.
    lost_last integer,
    -- The apparent mass of lost_fraction, where the control has a calibration.
    lost_mass_da double,
    -- The fraction that gained the largest share.
    gained_fraction integer,
    -- The first of the adjacent fractions that gained at least a quarter as much.
    gained_first integer,
    -- The last of them.
    gained_last integer,
    -- The apparent mass of gained_fraction.
    gained_mass_da double,
    -- log2 of its summed signal in the test over the control, less the median protein's. NULL for scaled runs.
    log2_amount_change double,
    -- The false discovery rate of that change of amount, by a moderated t-test.
    amount_q_value double
);

-- The runs of each test of changed elution.
create table sec_contrast_run (
    contrast varchar not null,
    run varchar not null,
    condition varchar not null,
    -- The fractions by which the whole run elutes later than the control's first. The test takes them off.
    drift integer not null
);

-- How each run separates: which end is heavy, where its void volume ends, and how wide its peaks are.
create table sec_separation (
    run varchar not null,
    -- Whether the heaviest things are in the first or in the last fractions.
    heavy_end varchar not null,
    -- How that is known: given, calibration, masses (of the proteins, against where they peak) or assumed.
    heavy_end_basis varchar not null,
    -- The fraction with which the void volume ends, seen from the heavy end; NULL if the run has none.
    void_fraction integer,
    -- How that is known: given, or found from where the proteins peak.
    void_basis varchar not null,
    -- The median width of a protein's main peak, in fractions; NULL if there are no peaks.
    peak_width double,
    -- The proteins with a peak.
    n_with_peak integer not null,
    -- The proteins that are in too few adjacent fractions to have one, or that no curve fits.
    n_without_peak integer not null,
    -- The median R squared of the peaks against the smoothed profiles.
    median_r_squared double
);

-- How the runs of a condition were laid over each other to look for complexes. A run's own fraction is slope times
-- the reference's fraction, plus intercept.
create table sec_alignment (
    condition varchar not null,
    run varchar not null,
    -- The condition's run with most fractions, or the first of several. Complexes have its fraction numbers.
    reference_run varchar not null,
    -- The run's fractions for each of the reference's; below 0 if it is numbered from the other end.
    slope double not null,
    -- The run's fraction where the reference's would be 0.
    intercept double not null,
    -- What the line follows: apexes (of the proteins), or else calibrations, numbers or ends; or reference.
    basis varchar not null
);

-- The peaks of each elution profile: up to five Gaussian curves.
create table sec_peak (
    run varchar not null,
    protein_id varchar not null,
    -- Its number in the profile, from 1 for the largest share.
    peak integer not null,
    -- The fraction at its top, which may be between two.
    apex double not null,
    -- Its full width at half its height, in fractions. That is 2.355 standard deviations.
    width double not null,
    -- Its height, as a share of the profile's highest intensity.
    height double not null,
    -- Its share of the signal of all the profile's peaks.
    share double not null,
    -- The mass in daltons that the calibration gives its apex.
    apparent_mass_da double,
    -- That mass over the monomer's.
    mass_ratio double,
    -- Whether its apex is in the void volume, where everything too large to be separated comes together.
    is_void boolean not null,
    -- Whether its apparent mass is outside the range of the standards; NULL if the run has no standards.
    is_extrapolated boolean,
    -- The share of the whole profile's signal at twice the monomer's mass or more, the void volume included.
    assembled_share double,
    -- How well all the profile's peaks fit it, after smoothing.
    r_squared double not null
);

-- The test of each known complex against decoys. complex_detection has it with the complex's main peak.
-- snapshot: no
create table complex_test (
    condition varchar not null,
    -- The source of the known complexes.
    source varchar not null,
    complex varchar not null,
    -- As in complex_detection.
    n_members integer not null,
    -- As in complex_detection.
    score double not null,
    -- As in complex_detection.
    p_value double not null,
    -- As in complex_detection.
    q_value double not null
);

-- Which known complexes are present in each condition. Each complex with two measured members is tested, and is
-- described by its main peak. Fractions are numbered as in the condition's reference_run in sec_alignment.
create table complex_detection (
    condition varchar not null,
    -- The source of the known complexes.
    source varchar not null,
    complex varchar not null,
    complex_name varchar,
    -- The members that the source lists.
    n_listed integer not null,
    -- The members that are measured in the condition.
    n_members integer not null,
    -- The members that share the main peak; 0 if no two share any.
    n_coeluting integer not null,
    -- The fraction at the top of that peak.
    apex_fraction integer,
    -- How unusually alike those members elute. It is near -log10 of the p-value, whatever the complex's size.
    score double not null,
    -- The share of decoys, random sets of the source's proteins, that score as well.
    p_value double not null,
    -- The false discovery rate at which it is detected, among the complexes of this source and condition.
    q_value double not null,
    -- Whether q_value is below the setting call_fdr.
    is_detected boolean not null,
    -- The mass in daltons that the calibration gives the apex.
    apparent_mass_da double,
    -- The summed mass in daltons of the co-eluting members, with the copies that the source gives, or else one each.
    expected_mass_da double,
    -- Apparent over expected mass. Far above 1 there are more copies or unseen members; far below 1, monomers.
    mass_ratio double,
    -- Whether the peak is in the void volume, where its apparent mass is only a lower limit.
    is_void boolean,
    -- Whether the apparent mass is outside the range of the standards; NULL if the run has no standards.
    is_extrapolated boolean,
    -- The co-eluting members, parted by spaces.
    members varchar,
    -- Their relative_amount in the same order, parted by colons.
    stoichiometry varchar,
    -- The further peaks that hold only a part of the members, at a lower mass.
    n_subcomplexes integer not null,
    -- Whether the apparent mass is nearer to that of one member than to the expected mass, so that the members may
    -- only be monomers of one size.
    may_be_monomers boolean
);

-- The peaks that members of a known complex share. Only a detected complex has more than its main one.
create table complex_peak (
    condition varchar not null,
    -- The source of the known complexes.
    source varchar not null,
    complex varchar not null,
    -- Its number in the complex, from 1 for the main peak.
    peak integer not null,
    -- main, the only one with a q-value. A lighter peak is monomers if its mass is nearer to one member's than to
    -- their sum, else sub-complex if it has at most four in five of the main peak's members. Any other is other form.
    form varchar not null,
    -- The fraction at its top.
    apex_fraction integer not null,
    -- The lowest fraction of the peak.
    first_fraction integer not null,
    -- The highest fraction of the peak.
    last_fraction integer not null,
    -- The members that share it.
    n_coeluting integer not null,
    -- The score that the complex would have by this peak alone.
    score double not null,
    -- The mass in daltons that the calibration gives the apex.
    apparent_mass_da double,
    -- The summed mass in daltons of these members, with the copies that the source gives, or else one each.
    expected_mass_da double,
    -- The median of their own masses in daltons.
    monomer_mass_da double,
    -- Whether it is in the void volume.
    is_void boolean not null,
    -- Whether the apparent mass is outside the range of the standards; NULL if the run has no standards.
    is_extrapolated boolean
);

-- The members in each peak of a known complex.
create table complex_peak_member (
    condition varchar not null,
    -- The source of the known complexes.
    source varchar not null,
    complex varchar not null,
    -- The number of the peak in complex_peak.
    peak integer not null,
    protein_id varchar not null,
    -- The share of its own signal that lies in the peak.
    share double not null,
    -- Its molar amount in the peak over the median member's: a rough stoichiometry. NULL for scaled runs.
    relative_amount double
);

-- Proteins that share the main peak of a detected complex in every replicate, and that its source does not list in
-- it. At most the best 20 are kept.
create table complex_candidate (
    condition varchar not null,
    -- The source of the known complexes.
    source varchar not null,
    complex varchar not null,
    protein_id varchar not null,
    -- Its place among the complex's candidates, from 1.
    rank integer not null,
    -- The correlation of its profile with those of the co-eluting members, in its worst replicate.
    r double not null,
    -- How many proteins would reach this r by chance. A candidate deserves a test if this is below about 1.
    n_by_chance double not null
);

-- Whether the members of each known complex change their elution together in a contrast, for the complexes with two
-- members in sec_elution_change. Fractions are numbered as there.
create table complex_change (
    contrast varchar not null,
    -- The source of the known complexes.
    source varchar not null,
    complex varchar not null,
    complex_name varchar,
    -- The members that have a p-value.
    n_members integer not null,
    -- The members that change together: they lose signal in one place, or gain it in one. 0 if no two do.
    n_together integer not null,
    -- The median distance of those members.
    distance double,
    -- The median of their lost_fraction.
    lost_fraction integer,
    -- The median of their gained_fraction.
    gained_fraction integer,
    -- The chance of such p-values if at most one member changes.
    p_value double not null,
    -- The false discovery rate at which it is called, among the complexes of this source.
    q_value double not null,
    -- The members that change together, parted by spaces.
    members varchar
);
