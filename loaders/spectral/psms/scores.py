"""Which of a match's values is its score, and whether higher or lower is better."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from ...columns.search_headers import is_psm_q_value
from ...table.names import name_key
from ..options import PsmOptions

_ERROR_PROBABILITY = r".*(posteriorerrorprob(ability)?(score)?|(andromeda|percolator|mokapot)pep)|pep(value)?"
_PROBABILITY = r".*(prophet|psmlevel|scaffoldpeptide)probability"
# Best first: what a validator has made of the scores, then what is comparable between spectra.
_SCORES = (
    (r".*(10l(o)?g|log(10|2)?)[ep]value|.*(10lg|log(10)?)p", 1),
    (r"interprophetprobability|peptideshakerpsmscore|scaffoldpeptideprobability", 1),
    (_PROBABILITY, 1),
    (r".*(percolator|discriminant|mokapot)score", 1),
    (rf"{_ERROR_PROBABILITY}|.*fdrscore", -1),
    (r".*specevalue", -1),
    (r".*(expect(ation)?(value)?|(?<!scor)(?<!peptid)(?<!confidenc)evalue|pvalue)|loge", -1),
    (r".*(tailorscore|hyperscore|xcorr(score)?|ions?score|mvh|(mascot|morpheus|andromeda|amanda)score)", 1),
)
_ANY_SCORE = re.compile(
    r"(?!.*(delta|next|denovo|raw|protein|site|locali|ptm)).*score(value)?|(psm|peptide)?probability"
)
_OF_ONE_ION_SERIES = re.compile(r"(?i)(?<![a-z])[by][ _-]?score")


class Score(NamedTuple):
    """The score that matches are ranked by, and its direction."""

    name: str
    sign: int
    """-1 where lower is better."""
    direction: Literal["stated", "known", "assumed"] = "known"
    """Whether the sign is the manifest's, that of a known score, or a guess."""

    @property
    def is_probability(self) -> bool:
        """Whether it is the chance that a match is right or, if lower is better, that it is wrong."""
        pattern = _PROBABILITY if self.sign > 0 else _ERROR_PROBABILITY
        return re.fullmatch(pattern, name_key(self.name)) is not None


def choose_score(names: Iterable[str]) -> Score | None:
    """Picks the best known score among these names, else the first that is called a score, else None."""
    keys = {name: name_key(name) for name in names}
    for pattern, sign in _SCORES:
        for name, key in keys.items():
            if re.fullmatch(pattern, key):
                return Score(name, sign)
    others = (name for name, key in keys.items() if _ANY_SCORE.fullmatch(key))
    return next((Score(name, 1, "assumed") for name in others if not _OF_ONE_ION_SERIES.search(name)), None)


def choose_q_value(names: Iterable[str]) -> str | None:
    """Picks a q-value of PSMs among these names: the first that is called one, or else an FDR."""
    return min(filter(is_psm_q_value, names), key=lambda name: "fdr" in name.lower(), default=None)


def named_score(name: str, options: PsmOptions) -> Score:
    """Returns the score of this name, with the direction that the manifest gives or the name implies."""
    if options.lower_is_better is not None:
        return Score(name, -1 if options.lower_is_better else 1, "stated")
    return Score(name, -1) if is_psm_q_value(name) else choose_score([name]) or Score(name, 1, "assumed")
