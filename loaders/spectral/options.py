"""The manifest keys that say how to read a search engine's matches."""

from typing import ClassVar

from pydantic import Field

from ..options import ReadOptions


class PsmOptions(ReadOptions):
    """The keys for reading peptide-spectrum matches (PSMs)."""

    with_precursors: ClassVar[bool] = False

    lower_is_better: bool | None = Field(
        default=None,
        description="The direction of the score that q-values come from; by default by its name.",
    )
