"""Peptide sequences as search engines write them."""

import pyarrow as pa
import pyarrow.compute as pc


def bare_sequences(sequences: pa.Array) -> pa.Array:
    """Residues alone: no flanking residues (`K.PEP.R`), modifications (`M(ox)`, `oxM`) or padding."""
    if pc.all(pc.and_(pc.ascii_is_alpha(sequences), pc.ascii_is_upper(sequences))).as_py():
        return sequences
    coded = sequences.dictionary_encode()
    distinct = coded.dictionary
    for pattern, replacement in (
        (r"^(?:\[[A-Z-]+\]|[A-Z_-])\.(.+)\.(?:\[[A-Z-]+\]|[A-Z_-])$", r"\1"),
        (r"(?:ox(M)|cam(C)|ph?([STY])|^ac-?([A-Z]))", r"\1\2\3\4"),
        (r"^n\[|c\[([^\]]*\])$", r"[\1"),
        (r"\((?:[^()]|\([^()]*\))*\)|\[(?:[^\[\]]|\[[^\]]*\])*\]|[+-]\d+(?:\.\d+)?|[_*#@-]", ""),
    ):
        distinct = pc.replace_substring_regex(distinct, pattern, replacement)
    return pc.ascii_upper(distinct).take(coded.indices)
