"""The columns of numbers that describe a protein, and are no sample or fraction, told by their headers."""

import re

OF_THE_PROTEIN = re.compile(
    r"^(Intensity|iBAQ|MS.MS.[Cc]ount|Best.MS.MS|Fraction.average)$|emPAI|\bpI\b|\bIDs$|site.positions$"
)
"""What a search engine writes once for each protein, under words that may also head a sample."""

_WORD = re.compile(r"[A-Z]{2,}s?(?![a-z])|[A-Z]?[a-z]+|[A-Z]|[#%]")
_ANNOTATION_WORDS = {
    *("score", "scores", "probability", "posterior", "qvalue", "pvalue", "fdr", "pep", "confidence"),
    *("number", "no", "num", "#", "peptide", "peptides", "psms", "unique", "missing", "coverage"),
    *("mass", "mw", "kda", "weight", "length", "aas", "pi", "start", "end", "span", "tmd", "pmid", "id"),
    *("index", "rank", "cluster", "svm", "knn", "tagm", "sd", "cv", "variability", "mean", "total", "sum"),
}
_STATISTIC = re.compile(
    r"(?i)(?<![a-z])[pq][ ._-]?val|Q[ ._-]Value|ratio.*count|^(pca?|lda?|umap|t-?sne)[ ._-]?\d$"
)
_OF_A_COMPARISON = re.compile(
    r"(?i)anova|t.?test|welch|student|fold.?change|(?<![a-z])(abs)?(log.?2?.?)?fc(?![a-z])|(?<![a-z])ratio"
    r"|difference|adj\W*p|p\W*adj|\([pq]\)|^([pqtb]|Mr)$|aveexpr|cscore|significan|stdev|average|median"
    r"|(?<![a-z])(vs|sem|avg|counts?|psm|spectra|sequences|precursors|taxon\w*|entrez|gi)(?![a-z])"
)
# These are also what plant biologists call their samples: no phosphate, total extract, pellet.
_ALSO_OF_SAMPLES = {"no", "pi", "total", "start", "end", "#", "pep", "p", "q", "t", "b"}


# So are these, before a replicate's number: short and long days, and the mutants gi and fc1.
_SAMPLE_BY_NUMBER = re.compile(r"(?i)(?<![a-z])(sd|ld|cv|gi|fc)(?=\d?[ _.-]*(r|rep)?\d+$)")
_SUMMARY = re.compile(r"(?i)(?<![a-z])(mean|average|avg|median|stdev|sem)(?![a-z])")


def is_annotation(header: str) -> bool:
    """Tells whether a header is blank, or names a property of the protein or a statistic."""
    words = _words(header)
    if words & {"fraction", "frac"}:  # as in "Fraction no. 3"
        words -= {"number", "no", "num", "#"}
    return not header or bool(
        words & _ANNOTATION_WORDS or _STATISTIC.search(header) or OF_THE_PROTEIN.search(header)
    )


def is_no_sample(header: str) -> bool:
    """Tells whether a header is that of an annotation, or of what was computed from the samples."""
    return is_annotation(header) or _OF_A_COMPARISON.search(header) is not None


def may_name_a_sample(header: str) -> bool:
    """Tells whether a header looks like no annotation, or only by a word that samples have too."""
    header = _SAMPLE_BY_NUMBER.sub("x", header)
    return not is_no_sample(
        _WORD.sub(lambda word: "x" if word[0].lower() in _ALSO_OF_SAMPLES else word[0], header)
    )


def may_summarise(header: str) -> bool:
    """Tells whether a header may be that of a mean or a spread, whose values look like a sample's."""
    return bool(_SUMMARY.search(header) or re.search(r"(?i)(?<![a-z])sd(?![a-z])", header))


def _words(header: str) -> set[str]:
    return {word.lower() for word in _WORD.findall(header)}
