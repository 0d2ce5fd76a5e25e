"""The manifest keys and settings of samples and their compositions."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...loaders.options import ColumnChoice, Keys, SampleOptions, Text, TextList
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


class ConditionKeys(SourceKeys):
    """The conditions of a source of samples."""

    condition: Annotated[str | None, NamesConditions()] = Field(
        default=None, pattern=NAME_PATTERN, description="The condition of all its samples."
    )
    conditions: Annotated[dict[Text, TextList], NamesConditions()] = Field(
        default={}, description="For each condition, the names or patterns of its samples."
    )
    design: TextList = Field(
        default=[],
        description="A sample sheet or SDRF file, with the samples' conditions, batches and pairs.",
    )
    design_columns: dict[Literal["sample", "condition"], ColumnChoice | list[ColumnChoice]] = Field(
        default={},
        description="The design's `sample` and `condition` columns, where they are not recognised. Several "
        "are joined.",
    )
    design_sheet: ColumnChoice | None = Field(default=None, description="The design's sheet, in a workbook.")

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.condition and self.conditions:
            raise ValueError("give `condition` or `conditions`, not both")
        if (self.design_columns or self.design_sheet) and not self.design:
            raise ValueError("`design_columns` and `design_sheet` describe a `design`, which is missing")
        return self

    def has_conditions_in_files(self) -> bool:
        return bool(self.design) and not (self.condition or self.conditions)


class SampleKeys(NpasKey, ConditionKeys):
    """For the kinds whose samples are sets of proteins, with or without counts."""

    tissue: Text | None = Field(
        default=None, description="The tissue whose NPAS is its compositions' reference."
    )


class ListKeys(SampleKeys):
    """A `list` source."""

    def check(self) -> None:
        if self.in_npas:
            raise BadKeyError(
                "in_npas", "a list has no counts to merge into NPAS. Remove `in_npas`, or load `counts`."
            )


class SrmKeys(ConditionKeys, SampleOptions):
    """An `srm` source."""
