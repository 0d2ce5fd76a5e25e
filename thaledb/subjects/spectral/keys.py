"""The manifest keys and settings of spectral counts and searches."""

from typing import Literal, Self

from pydantic import Field, PositiveInt, model_validator

from ...loaders.options import IdentifierSettings, Keys, SampleOptions, Text, TextList
from ...loaders.spectral.options import PsmOptions
from ..abundance.keys import MergeSettings, NpasKey, PeptideWeightSetting
from ..composition.keys import SampleKeys


class PeptideLengthSettings(Keys):
    """The peptides that the peptide rule expects to see."""

    min_peptide_length: PositiveInt = Field(
        default=7, description="The shortest theoretical peptide that the peptide rule expects to see."
    )
    max_peptide_length: PositiveInt = Field(
        default=40, description="The longest theoretical peptide that the peptide rule expects to see."
    )

    @model_validator(mode="after")
    def _lengths_in_order(self) -> Self:
        if self.min_peptide_length > self.max_peptide_length:
            raise ValueError("min_peptide_length is above max_peptide_length")
        return self


class FdrSetting(Keys):
    """Which PSMs pass, in a search and in a 15N run."""

    psm_fdr: float = Field(default=0.01, ge=0, le=1, description="The highest q-value of a PSM; 1 keeps all.")


class SearchSettings(FdrSetting):
    """How PSMs are assigned to proteins and groups."""

    rules: Literal["default", "mspc"] = Field(
        default="default",
        description="How shared PSMs are divided: each peptide on its own, or exactly as MSpC does.",
    )
    group_fdr: float = Field(
        default=0.01, ge=0, le=1, description="The highest q-value of a protein group; 1 keeps all."
    )
    matching: Literal["auto", "fasta", "engine"] = Field(
        default="auto",
        description="Whether a peptide's proteins are found in sequences, or are those the engine lists.",
    )
    groups: Literal["engine", "parsimony"] = Field(
        default="engine", description="Whether the engine's table of proteins is used where there is one."
    )
    equate_il: bool = Field(default=False, description="Whether I and L are alike when peptides are matched.")

    @model_validator(mode="after")
    def _rules_allow_il(self) -> Self:
        if self.rules == "mspc" and self.equate_il:
            raise ValueError("MSpC tells I from L, so its rules cannot go with equate_il")
        return self


class NsafSettings(Keys):
    """How NSAF and emPAI follow from the groups' counts. Only SQL reads these."""

    min_unique_peptides: int = Field(
        default=1, ge=1, le=1000, description="The unique peptides that a group needs in an experiment."
    )
    require_lengths: bool = Field(
        default=True,
        description="Whether a counted protein with no length is an error, or only leaves NSAF empty.",
    )
    empai_min_length: PositiveInt = Field(
        default=6, le=1000, description="The shortest observable peptide of emPAI."
    )
    empai_max_length: PositiveInt = Field(
        default=50, le=100_000, description="The longest observable peptide of emPAI."
    )

    @model_validator(mode="after")
    def _empai_lengths_in_order(self) -> Self:
        if self.empai_min_length > self.empai_max_length:
            raise ValueError("empai_min_length is above empai_max_length")
        return self


class FastaKey(Keys):
    """For the kinds that match peptides to sequences."""

    fasta: TextList = Field(
        default=[],
        description="The sequences that were searched; by default those of the `proteins` sources.",
    )


class PeptideRuleKeys(PeptideLengthSettings, NpasKey):
    """All keys that the task of the peptide rule reads."""


class SearchKeys(SearchSettings, PeptideRuleKeys, FastaKey, IdentifierSettings):
    """All keys that the task of a search reads."""

    experiments: dict[Text, TextList] = Field(
        default={}, description="Pools runs: for each experiment's name, the names or patterns of its runs."
    )
    amounts: dict[Text, float] = Field(
        default={}, description="A known amount for each experiment, for linearity."
    )


class CountKeys(SampleKeys, SampleOptions, MergeSettings):
    """A `counts` source."""


class PeptideKeys(CountKeys, PeptideRuleKeys, FastaKey, PeptideWeightSetting):
    """A `peptides` source."""


class PsmKeys(SampleKeys, PsmOptions, SearchKeys, NsafSettings, MergeSettings, PeptideWeightSetting):
    """A `psms` source."""

    whitelist: Text | None = Field(
        default=None, description="A file of the identifiers to report, and their names."
    )
