"""The manifest keys and settings of 15N runs."""

from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, field_validator, model_validator

from ...analytics.n15.peptides import Chemistry
from ...loaders.n15.options import N15Options, QuantitySetting
from ...loaders.options import IdentifierSettings, Keys, Text, TextList
from ...manifest.keys import NAME_PATTERN, BadKeyError, NamesConditions, SourceKeys
from ..spectral.keys import FdrSetting

_LOWEST_ALLOWED_FOR_PAIRS = 0.5


class QuantificationSettings(FdrSetting, QuantitySetting):
    """How peptides are quantified."""

    quantification: Literal["monoisotopic", "envelope"] = Field(
        default="monoisotopic",
        description="Whether the two monoisotopic peaks are compared, or all are fitted.",
    )
    tolerance_ppm: float = Field(default=10, gt=0, le=500, description="How far a peak may lie from its m/z.")
    rt_window_s: list[float] = Field(
        default=[-5, 15],
        min_length=2,
        max_length=2,
        description="The survey scans that are averaged, in seconds from each identification.",
    )
    fine_structure: bool = Field(default=False, description="Whether the spectra resolve 13C from 15N.")
    fixed_modifications: dict[Text, Text] = Field(
        default={"C": "Carbamidomethyl"},
        description="The modification of residues or ends that have none written.",
    )
    modifications: dict[Text, Text] = Field(
        default={}, description="The formulas of further modifications, by name."
    )
    efficiency_max_da: PositiveFloat = Field(
        default=1500, description="The labelling efficiency is measured on lighter peptides."
    )
    min_efficiency: float = Field(
        default=0.97, ge=0, le=1, description="A lower labelling efficiency brings a warning."
    )

    @field_validator("rt_window_s")
    @classmethod
    def _in_order(cls, window: list[float]) -> list[float]:
        if window[0] >= window[1]:
            raise ValueError("give the start and then the end, as in [-5, 15]")
        return window

    @model_validator(mode="after")
    def _are_known(self) -> Self:
        if (
            self.modifications
            or self.fixed_modifications != QuantificationSettings.model_fields["fixed_modifications"].default
        ):
            Chemistry(self.fixed_modifications, self.modifications)
        return self


class RatioSettings(Keys):
    """How the ratios of proteins follow from those of their peptides. Only SQL reads these."""

    min_cosine: float = Field(
        default=0.97, ge=0, le=1, description="A peptide with a lower cosine is flagged."
    )
    ratio_limit: float = Field(
        default=100, gt=1, le=1e12, description="A protein's ratios are clamped to this, and to 1 over it."
    )
    ratio_normalisation: Literal["abundant", "all", "housekeeping", "none"] = Field(
        default="abundant", description="The proteins by whose median ratio a 15N run is divided."
    )
    n_abundant: int = Field(
        default=100, ge=1, le=1_000_000, description="How many proteins are the abundant ones."
    )
    housekeeping: TextList = Field(default=[], description="The proteins that are taken not to change.")


class QuantificationKeys(IdentifierSettings, QuantificationSettings):
    """All keys that the task of a run reads."""

    efficiency: float | None = Field(
        default=None, description="The labelling efficiency, in place of the measured one."
    )
    standard_enrichment: float | None = Field(
        default=None,
        description="In an envelope fit, the enrichment of a third form that was added as a standard.",
    )

    @field_validator("efficiency", "standard_enrichment")
    @classmethod
    def _is_a_share(cls, share: float | None) -> float | None:
        if share is not None and not 0.04 <= share <= 1:
            raise ValueError("give a share from 0.04 to 1, such as 0.97 for 97%")
        return share


class N15Keys(SourceKeys, N15Options, QuantificationKeys, RatioSettings):
    """An `n15` source, which is one mixture."""

    light: Annotated[str | None, NamesConditions()] = Field(
        default=None, pattern=NAME_PATTERN, description="The condition that was grown on 14N."
    )
    heavy: Annotated[str | None, NamesConditions()] = Field(
        default=None, pattern=NAME_PATTERN, description="The condition that was grown on 15N."
    )

    def check(self) -> None:
        is_fitted = self.quantification == "envelope"
        if bool(self.light) != bool(self.heavy):
            raise BadKeyError(
                "light" if self.light else "heavy", "name the conditions of both `light` and `heavy`."
            )
        if is_fitted and not self.spectra:
            raise BadKeyError("quantification", "whole envelopes can be fitted only from `spectra`.")
        if is_fitted and self.fine_structure:
            raise BadKeyError("fine_structure", "whole envelopes are fitted by nominal mass.")
        if self.standard_enrichment and not is_fitted:
            raise BadKeyError("standard_enrichment", 'this needs `quantification = "envelope"`.')
        if (self.efficiency or 1) < _LOWEST_ALLOWED_FOR_PAIRS and not is_fitted:
            raise BadKeyError(
                "efficiency",
                'so low an efficiency leaves no heavy monoisotopic peak. Set `quantification = "envelope"`.',
            )
        if self.ratio_normalisation == "housekeeping" and not self.housekeeping:
            raise BadKeyError("ratio_normalisation", "name the proteins with `housekeeping`.")


class LabelBiasKey(Keys):
    """What a [[contrast]] of 15N runs can add."""

    label_bias: bool = Field(
        default=False, description="Adds a term for the label's own effect to the 15N test."
    )
