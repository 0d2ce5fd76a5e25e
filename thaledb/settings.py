"""Every setting's name, default and help, in groups by the kinds of source that may override them."""

from typing import Self

from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from .loaders.options import IdentifierSettings, Keys


class PaxdbSettings(Keys):
    paxdb_weight: PositiveFloat = Field(
        default=10.0, description="The weight in NPAS of each PaxDb data set."
    )


class CountSettings(Keys):
    protein_weight: PositiveFloat = Field(
        default=1.0, description="The weight in NPAS of a sample whose abundances follow the protein rule."
    )
    min_shared_proteins: int = Field(
        default=30,
        ge=2,
        le=1_000_000,
        description="The proteins that a sample must share with the baseline to be aligned.",
    )


class PeptideSettings(Keys):
    peptide_weight: PositiveFloat = Field(
        default=2.0, description="The weight in NPAS of a sample whose abundances follow the peptide rule."
    )
    min_peptide_length: PositiveInt = Field(
        default=7, description="The shortest theoretical peptide that the peptide rule expects to see."
    )
    max_peptide_length: PositiveInt = Field(
        default=40, description="The longest theoretical peptide that the peptide rule expects to see."
    )

    @model_validator(mode="after")
    def _lengths_in_order(self) -> Self:
        if self.min_peptide_length > self.max_peptide_length:
            raise ValueError("min_peptide_length is above max_peptide_length")
        return self


class Settings(PeptideSettings, CountSettings, PaxdbSettings, IdentifierSettings):
    """The manifest's [settings]."""

    default_markers: str | None = Field(
        default=None, description="The marker set that mmap() uses when given none; else the first."
    )
