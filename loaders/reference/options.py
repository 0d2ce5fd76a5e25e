"""The manifest keys that say how to read markers and known interactions."""

from typing import Annotated, Literal

from pydantic import Field, PositiveInt

from ..options import Newer, ReadOptions


class MarkerOptions(ReadOptions):
    """The keys for reading a marker set or a table of locations."""

    high_confidence: bool = Field(
        default=False, description="Keeps only the best scored of each compartment as markers."
    )
    evidence: Annotated[Literal["any", "experimental"], Newer()] = Field(
        default="any", description="Which of UniProt's locations are read: all, or those shown by experiment."
    )


class InteractionOptions(ReadOptions):
    """The keys for reading known interactions."""

    min_score: float | None = Field(
        default=None, ge=0, description="Pairs with a lower score are left out. For STRING, 400 by default."
    )
    taxon: PositiveInt | None = Field(
        default=None, description="Keeps only the pairs of one species, by its NCBI number."
    )


class OrthologueOptions(ReadOptions):
    """The keys for reading orthologues."""

    max_evalue: float = Field(
        default=1e-5, ge=0, description="The highest E-value of a hit of BLAST or MMseqs2."
    )
