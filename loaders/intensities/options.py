"""The manifest keys that say how to read a table of intensities."""

from typing import Literal

from pydantic import Field

from ..options import InAnyCase, SampleOptions, Text

Scale = Literal["linear", "log2", "log10", "ln"]


class IntensityOptions(SampleOptions):
    """The keys for reading a table of intensities."""

    intensity: Text | None = Field(
        default=None,
        description="Which quantity to read, such as `lfq`, `ibaq`, `raw` or `reporter`; by default the "
        "best.",
    )
    scale: InAnyCase[Scale | None] = Field(
        default=None, description="Whether the values are `linear`, `log2`, `log10` or `ln`."
    )
    max_q_value: float = Field(
        default=0.01, ge=0, le=1, description="The highest q-value of a row of a long report; 1 keeps all."
    )

    @property
    def quantity_name(self) -> str:
        """`intensity`, spelt as the quantities' names are."""
        return (self.intensity or "").lower().replace("normalized", "normalised")
