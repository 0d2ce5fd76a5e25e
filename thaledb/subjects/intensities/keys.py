"""The manifest keys and settings of intensities, and of changes in amount."""

import json
from typing import Literal

from pydantic import Field, PositiveFloat, field_serializer

from ...loaders.intensities.options import IntensityOptions
from ...loaders.options import Keys, TextList
from ..abundance.keys import AlignmentSetting
from ..composition.keys import SampleKeys

_HIGHEST_FOLD_CHANGE = 1000


class IntensitySettings(Keys):
    """How intensities are normalised, and how they count in NPAS."""

    normalisation: Literal["mode", "median", "none"] = Field(
        default="mode",
        description="What is made equal between samples: the `mode` of their differences, their `median`, or "
        "`none`.",
    )
    intensity_weight: PositiveFloat = Field(
        default=1.0, description="The weight in NPAS of a sample of intensities."
    )


class ChangeSettings(Keys):
    """How changes in amount are tested and called."""

    min_fold_change: float = Field(
        default=1.1,
        ge=1,
        le=_HIGHEST_FOLD_CHANGE,
        description="The least fold change worth a call; 1 tests for any change.",
    )
    trend: bool = Field(
        default=True,
        description="Whether the noise is taken to follow intensity and peptides, with two safeguards; "
        "`false` is plain limma.",
    )
    call_fdr: float = Field(
        default=0.05, gt=0, lt=1, description="The q-value below which a change is called."
    )


class ChangeKeys(Keys):
    """What a [[contrast]] may say of its tests."""

    paired: bool = Field(
        default=False,
        description="Pairs the replicates: samples by the design's column `pair`, or else all in their "
        "order.",
    )
    block: TextList = Field(
        default=[], description="The columns of the design to adjust for, such as `batch`."
    )
    min_fold_change: float | None = Field(
        default=None,
        ge=1,
        le=_HIGHEST_FOLD_CHANGE,
        description="The least fold change worth a call; by default the setting.",
    )
    trend: bool | None = Field(
        default=None, description="Whether the noise follows a trend; by default the setting."
    )

    @field_serializer("block")
    def _as_text(self, block: list[str]) -> str | None:
        return json.dumps(block, ensure_ascii=False) if block else None


class IntensityKeys(SampleKeys, IntensityOptions, IntensitySettings, AlignmentSetting):
    """An `intensities` source."""

    def has_conditions_in_files(self) -> bool:
        return not (self.condition or self.conditions)
