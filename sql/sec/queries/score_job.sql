-- interaction_score is learned once, if there are runs and known complexes.
select
    setting_number('max_complex_size')::integer as max_complex_size,
    setting_number('min_training_pairs')::integer as min_training_pairs,
    setting_number('target_precision') as target_precision,
    setting_number('min_interaction_score') as min_score,
    setting_number('max_false_share') as max_false_share,
    setting_number('seed')::integer as first_seed,
    setting_number('fold_seeds')::integer as n_seeds
where exists (from sec_run) and exists (from known_complex_member)
