"""The manifest keys and settings of spatial maps."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from ...loaders.intensities.options import Scale
from ...loaders.options import InAnyCase, Keys, TextList, compiled_pattern
from ...loaders.spatial.options import SpatialOptions
from ...manifest.keys import NAME_PATTERN, NamesConditions, SourceKeys
from ..reference.keys import MarkerSetName


class SpatialSettings(Keys):
    """How a map is scaled, judged and classified."""

    row_normalisation: Literal["none", "sum", "max", "zscore"] = Field(
        default="none", description="How each row of a spatial file is scaled, before files are joined."
    )
    min_class_size: int = Field(
        default=7, ge=2, le=1_000_000, description="The fewest markers of a class that is used."
    )
    min_probability: float = Field(
        default=0.9, ge=0, le=1, description="A protein whose best class is less probable is unassigned."
    )
    marker_outlier_z: float = Field(
        default=3.5,
        gt=0,
        description="The robust standard deviations beyond which a marker is far from its class.",
    )
    density_bins: int = Field(default=40, ge=1, le=1000, description="The hexagons across a map's PCA.")
    cv_seed: int = Field(
        default=0, ge=0, lt=2**30, description="The seed that deals a map's markers into folds."
    )


class SpatialKeys(SourceKeys, SpatialOptions, SpatialSettings):
    """A `spatial` source."""

    markers: MarkerSetName = Field(
        default=None, description="A marker set to use in place of the file's markers."
    )
    join: Literal["shared", "all"] | None = Field(
        default=None,
        description="Makes one map of the files, side by side: of the proteins in all, or in any.",
    )
    condition: Annotated[str | None, NamesConditions()] = Field(
        default=None, pattern=NAME_PATTERN, description="Each of its maps is a replicate of this condition."
    )
    replicates: TextList = Field(
        default=[],
        description="For a map of several replicates side by side, a pattern of each one's headers.",
    )
    scale: InAnyCase[Scale | None] = Field(
        default=None, description="Whether a condition's values are `linear`, `log2`, `log10` or `ln`."
    )
    reciprocal: bool = Field(
        default=False, description="Whether a condition's values are a reference over the fraction."
    )
    fraction_weights: list[Annotated[float, Field(gt=0, le=1e12)]] = Field(
        default=[],
        description="What each fraction of a condition's replicate is multiplied by, such as its yield.",
    )

    @field_validator("replicates")
    @classmethod
    def _are_patterns(cls, replicates: list[str]) -> list[str]:
        for pattern in replicates:
            compiled_pattern(pattern)
        return replicates

    @model_validator(mode="after")
    def _compared_in_a_condition(self) -> Self:
        for key in ("replicates", "scale", "reciprocal", "fraction_weights"):
            if getattr(self, key) and not self.condition:
                raise ValueError(f"`{key}` is used only to compare conditions, and needs `condition`")
        return self

    @field_validator("join", mode="before")
    @classmethod
    def _yes_is_shared(cls, join: object) -> object:
        return ("shared" if join else None) if isinstance(join, bool) else join
