-- The known complexes of a condition and a source, or of all where these are NULL, with the best supported first.
-- Those that are not detected are left out unless $3 is true.
from complex_detection
where condition = coalesce($1, condition) and source = coalesce($2, source) and (is_detected or $3)
order by condition, source, q_value, score desc, complex
