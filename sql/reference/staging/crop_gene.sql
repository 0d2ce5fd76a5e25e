-- The gene in a key of the usual crops' form, such as SOLYC01G005000 or ZM00001EB000010; else ''. Rice's transcripts have a T for its G.
create macro crop_gene(any_key) as
    regexp_extract(regexp_replace(any_key, '^(OS\d\d)T', '\1G'), '^(\S*?[\d.]G\d{5,}|ZM\d{5}[A-Z]{1,2}\d{6})([._| -]|$)', 1)
