select
    file_id,
    min(line) as line,
    'warning' as level,
    format('These proteins have under `min_time_points` rows, and so no half-life: {}.', examples(protein_id)) as message
from input_decay join identifier using (identifier) join source_file using (file_id)
anti join decay_rate using (source, protein_id)
group by file_id
