-- The tryptic peptides of a sequence within these lengths, with no cut before P and none missed.
create macro observable_peptides(residues, shortest, longest) as
    len(list_filter(
        regexp_extract_all(replace(replace(residues, 'KP', 'kP'), 'RP', 'rP'), '[^KR]*[KR]|[^KR]+'),
        lambda piece: len(piece) between shortest and longest
    ))
