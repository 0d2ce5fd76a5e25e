"""Every setting's name, default and help, in groups by the kinds of source that may override them."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, field_validator, model_validator

from .analytics.n15.peptides import Chemistry
from .loaders.n15.options import QuantitySetting
from .loaders.options import IdentifierSettings, Keys, Text, TextList


class GuardSettings(Keys):
    max_shrink: float = Field(
        default=0.5,
        ge=0,
        le=1,
        description="The share of its rows that a source may lose from one build to the next.",
    )


class PaxdbSettings(Keys):
    paxdb_weight: PositiveFloat = Field(
        default=10.0, description="The weight in NPAS of each PaxDb data set."
    )


class MarkerSettings(Keys):
    high_confidence_share: float = Field(
        default=0.45,
        gt=0,
        le=1,
        description="The share of each compartment's predicted proteins that are high-confidence markers.",
    )


class ListSettings(Keys):
    n_contaminants: int = Field(
        default=10,
        ge=1,
        le=100_000,
        description="The proteins that are listed for each contaminating compartment.",
    )
    n_srm_candidates: int = Field(
        default=10, ge=1, le=100_000, description="The SRM markers that are suggested for each compartment."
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


class FdrSetting(Keys):
    psm_fdr: float = Field(default=0.01, ge=0, le=1, description="The highest q-value of a PSM; 1 keeps all.")


class SearchSettings(FdrSetting):
    rules: Literal["default", "mspc"] = Field(
        default="default",
        description="How shared PSMs are divided: each peptide on its own, or exactly as MSpC does.",
    )
    group_fdr: float = Field(
        default=0.01, ge=0, le=1, description="The highest q-value of a protein group; 1 keeps all."
    )
    min_unique_peptides: int = Field(
        default=1, ge=1, le=1000, description="The unique peptides that a group needs in an experiment."
    )
    matching: Literal["auto", "fasta", "engine"] = Field(
        default="auto",
        description="Whether a peptide's proteins are found in sequences, or are those the engine lists.",
    )
    groups: Literal["engine", "parsimony"] = Field(
        default="engine", description="Whether the engine's table of proteins is used where there is one."
    )
    equate_il: bool = Field(default=False, description="Whether I and L are alike when peptides are matched.")
    require_lengths: bool = Field(
        default=True,
        description="Whether a counted protein with no length is an error, or only leaves NSAF empty.",
    )
    empai_min_length: PositiveInt = Field(
        default=6, le=1000, description="The shortest observable peptide of emPAI."
    )
    empai_max_length: PositiveInt = Field(
        default=50, le=100_000, description="The longest observable peptide of emPAI."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.empai_min_length > self.empai_max_length:
            raise ValueError("empai_min_length is above empai_max_length")
        if self.rules == "mspc" and self.equate_il:
            raise ValueError("MSpC tells I from L, so its rules cannot go with equate_il")
        return self


class SecSettings(Keys):
    min_adjacent_fractions: int = Field(
        default=4, ge=1, le=1000, description="The adjacent fractions in which a protein must be present."
    )
    min_peak_fractions: int = Field(
        default=4, ge=1, le=1000, description="The fractions in which a protein must be above peak_threshold."
    )
    peak_threshold: float = Field(
        default=0.1, ge=0, lt=1, description="The share of a profile's maximum that counts as a peak."
    )
    complex_shift: int = Field(
        default=-6, ge=-1000, le=0, description="A protein is in a complex at this retention shift or less."
    )
    degraded_shift: int = Field(
        default=5, ge=1, le=1000, description="A protein is degraded at this retention shift or more."
    )
    min_points: int = Field(
        default=5, ge=3, le=1000, description="The fractions of its window in which a pair must be present."
    )
    correlation_range: Literal["profile", "window"] = Field(
        default="profile", description="Whether r is taken over the whole profile or inside the window."
    )
    min_r: float = Field(default=0.7, ge=-1, le=1, description="The least r of a pair that is kept.")
    high_confidence_r: float = Field(
        default=0.89, ge=-1, le=1, description="The least r of a high-confidence pair."
    )
    max_apex_distance: int = Field(
        default=1, ge=0, le=1000, description="The most fractions between a high-confidence pair's apexes."
    )

    @model_validator(mode="after")
    def _thresholds_in_order(self) -> Self:
        if self.min_r > self.high_confidence_r:
            raise ValueError(
                f"min_r is above high_confidence_r, which is {self.high_confidence_r:g}. Raise that too"
            )
        return self


class SpatialSettings(Keys):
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


class N15Settings(FdrSetting, QuantitySetting):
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
            or self.fixed_modifications != N15Settings.model_fields["fixed_modifications"].default
        ):
            Chemistry(self.fixed_modifications, self.modifications)
        return self


class NetworkSettings(Keys):
    category_noise: int = Field(
        default=20,
        ge=1,
        le=100,
        description="Abundance categories are compared only where replicates differ by less than this.",
    )
    module_density: float = Field(
        default=0.5, gt=0, lt=1, description="The share of its possible edges that a module must have."
    )
    min_module_size: int = Field(default=2, ge=2, le=10_000, description="The fewest members of a module.")
    random_networks: int = Field(
        default=10, ge=0, le=10_000, description="The pairs of random networks in a contrast's baseline."
    )
    seed: int = Field(
        default=1,
        ge=0,
        lt=2**30,
        description="The seed of modules, random networks, folds and reduced marker sets.",
    )


class ScoreSettings(Keys):
    max_complex_size: int = Field(
        default=30, ge=2, le=1_000_000, description="Known complexes with more members are not learned from."
    )
    min_training_pairs: int = Field(
        default=30,
        ge=2,
        le=1_000_000_000,
        description="The known pairs that each model behind interaction_score needs to learn from.",
    )
    target_precision: float = Field(
        default=0.5, gt=0, le=1, description="The held-out precision that sets interaction_score's threshold."
    )
    fold_seeds: int = Field(
        default=5, ge=1, le=100, description="How many ways the known complexes are dealt into folds."
    )
    min_interaction_score: float = Field(
        default=0.0,
        ge=0,
        le=1,
        description="Pairs with a lower interaction_score are stored only if predicted.",
    )


class Settings(
    GuardSettings,
    ScoreSettings,
    NetworkSettings,
    N15Settings,
    SpatialSettings,
    SecSettings,
    SearchSettings,
    PeptideSettings,
    CountSettings,
    ListSettings,
    MarkerSettings,
    PaxdbSettings,
    IdentifierSettings,
):
    """The manifest's [settings]."""

    default_markers: str | None = Field(
        default=None, description="The marker set that mmap() uses when given none; else the first."
    )
