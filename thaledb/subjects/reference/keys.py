"""The manifest keys and settings of the reference data."""

from typing import Annotated

from pydantic import Field, field_validator

from ...loaders.columns.compartments import compartments_of
from ...loaders.options import Keys, Text, TextList
from ...loaders.reference.options import InteractionOptions, MarkerOptions, OrthologueOptions
from ...manifest.keys import NamesSource, SourceKeys

MarkerSetName = Annotated[Text | None, NamesSource("markers")]


class MarkerSettings(Keys):
    """How markers are chosen by their scores."""

    high_confidence_share: float = Field(
        default=0.45,
        gt=0,
        le=1,
        description="The share of each compartment's predicted proteins that are high-confidence markers.",
    )


class StoreSettings(Keys):
    """What only the whole store can set."""

    default_markers: Annotated[str | None, NamesSource("markers")] = Field(
        default=None, description="The marker set that mmap() uses when given none; else the first."
    )
    seed: int = Field(
        default=1,
        ge=0,
        lt=2**30,
        description="The seed of modules, random networks, folds and reduced marker sets.",
    )
    locus_forms: TextList = Field(
        default=[],
        description="Your own ways to write a locus, such as `GFP-LOCUS` or `LOCUS_*`, where `*` is any "
        "text.",
    )

    @field_validator("locus_forms")
    @classmethod
    def _one_locus_each(cls, forms: list[str]) -> list[str]:
        if any(form.count("LOCUS") != 1 for form in forms):
            raise ValueError('write LOCUS once in each, where the locus stands, as in "GFP-LOCUS"')
        return forms


class MarkerKeys(SourceKeys, MarkerOptions, MarkerSettings):
    """A `markers` source."""

    add: dict[Text, Text] = Field(default={}, description="Further markers, each with its location.")
    remove: TextList = Field(default=[], description="Proteins that are to be no markers.")
    predicted: MarkerSetName = Field(
        default=None,
        description="The markers source whose locations this set's coverage is measured against.",
    )

    @field_validator("add")
    @classmethod
    def _one_location_each(cls, added: dict[str, str]) -> dict[str, str]:
        for protein, label in added.items():
            if len(compartments_of(label)) != 1:
                raise ValueError(f'give "{protein}" one location, as in {{ AT1G01010 = "nucleus" }}')
        return added


class InteractionKeys(SourceKeys, InteractionOptions):
    """An `interactions` source."""


class OrthologueKeys(SourceKeys, OrthologueOptions):
    """An `orthologues` source."""
