"""The manifest keys that say how to read the files of a 15N run."""

from typing import ClassVar, Literal

from pydantic import Field

from ..options import Keys, TextList
from ..spectral.options import PsmOptions


class QuantitySetting(Keys):
    """The key that chooses between peak heights and peak areas."""

    quantity: Literal["intensity", "area"] = Field(
        default="intensity",
        description="Whether 15N ratios come from the peaks' heights or from their areas.",
    )


class N15Options(PsmOptions, QuantitySetting):
    """The keys for reading the files of a 15N mixture."""

    with_precursors: ClassVar[bool] = True

    spectra: TextList = Field(
        default=[], description="The mzML files to quantify the identifications from: one for each gel slice."
    )
    select: TextList = Field(
        default=[],
        description="In a table of several mixtures, the names or patterns of this one's replicates.",
    )
