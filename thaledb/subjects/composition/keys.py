"""The manifest keys and settings of samples and their compositions."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...loaders.options import Keys, SampleOptions, Text, TextList
from ...manifest.keys import NAME_PATTERN, BadKeyError, NamesConditions, SourceKeys
from ..abundance.keys import NpasKey


class CompositionSettings(Keys):
    """How long the lists of contaminants and of SRM candidates are."""

    n_contaminants: int = Field(
        default=10,
        ge=1,
        le=100_000,
        description="The proteins that are listed for each contaminating compartment.",
    )
    n_srm_candidates: int = Field(
        default=10, ge=1, le=100_000, description="The SRM markers that are suggested for each compartment."
    )


class ConditionKeys(Keys):
    """The conditions of a source of samples."""

    condition: Annotated[str | None, NamesConditions()] = Field(
        default=None, pattern=NAME_PATTERN, description="The condition of all its samples."
    )
    conditions: Annotated[dict[Text, TextList], NamesConditions()] = Field(
        default={}, description="For each condition, the names or patterns of its samples."
    )

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.condition and self.conditions:
            raise ValueError("give `condition` or `conditions`, not both")
        return self


class SampleKeys(ConditionKeys, NpasKey):
    """For the kinds whose samples are sets of proteins, with or without counts."""

    tissue: Text | None = Field(
        default=None, description="The tissue whose NPAS is its compositions' reference."
    )


class ListKeys(SourceKeys, SampleKeys):
    """A `list` source."""

    def check(self) -> None:
        if self.in_npas:
            raise BadKeyError(
                "in_npas", "a list has no counts to merge into NPAS. Remove `in_npas`, or load `counts`."
            )


class SrmKeys(SourceKeys, SampleOptions, ConditionKeys):
    """An `srm` source."""
