"""The manifest keys that say how to read a search engine's matches."""

from typing import Annotated, ClassVar

from pydantic import Field

from ..options import Newer, ReadOptions, TextList


class PsmOptions(ReadOptions):
    """The keys for reading peptide-spectrum matches (PSMs)."""

    with_precursors: ClassVar[bool] = False

    lower_is_better: bool | None = Field(
        default=None,
        description="The direction of the score that q-values come from; by default by its name.",
    )
    second_peptides: Annotated[bool, Newer()] = Field(
        default=False,
        description="Whether every match to a spectrum counts, as after a search for chimeric spectra.",
    )
    ignore_columns: Annotated[TextList, Newer()] = Field(
        default=[],
        description="Columns of PSMs not to be read, though they look like runs, q-values or decoys.",
    )
