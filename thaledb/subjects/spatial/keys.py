"""The manifest keys and settings of spatial maps."""

from typing import Literal

from pydantic import Field, field_validator

from ...loaders.options import Keys
from ...loaders.spatial.options import SpatialOptions
from ...manifest.keys import SourceKeys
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

    @field_validator("join", mode="before")
    @classmethod
    def _yes_is_shared(cls, join: object) -> object:
        return ("shared" if join else None) if isinstance(join, bool) else join
