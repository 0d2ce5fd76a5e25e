"""The manifest keys and settings of size-exclusion runs and their networks."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from ...loaders.options import ColumnChoice, Keys, ReadOptions, Text
from ...loaders.sec.options import SecOptions
from ...manifest.keys import NAME_PATTERN, NamesConditions, SourceKeys


class SecSettings(Keys):
    """The thresholds of a run's profiles and pairs."""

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


class NetworkSettings(Keys):
    """How modules are found and networks compared."""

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


class ScoreSettings(Keys):
    """How interaction_score is learned."""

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
        description="Pairs with a lower interaction_score are stored only if predicted or confident.",
    )
    max_false_share: float = Field(
        default=0.5,
        gt=0,
        le=1,
        description="The largest estimated share of false pairs in confident_interaction.",
    )


class Calibration(Keys):
    """The line from a monomer's mass to its fraction."""

    slope: float = Field(ge=-1e4, le=1e4)
    intercept: float = Field(ge=-1e6, le=1e6)

    @field_validator("slope")
    @classmethod
    def _in_fractions(cls, slope: float) -> float:
        if abs(slope) < 0.2:
            raise ValueError(
                "in fraction = slope x ln(mass in Da) + intercept the slope is negative, usually -2 to -15, "
                "or as far above 0 if the heavy end is last. "
                "A line for log(mass) against the fraction must be solved for the fraction first"
            )
        return slope


class StandardsFile(Keys):
    """A table of column standards, and how to read it."""

    path: Text
    columns: dict[str, ColumnChoice] = Field(default={})
    sheet: ColumnChoice | None = None
    decimal: Literal[".", ","] | None = None


class SecKeys(SourceKeys, SecOptions, SecSettings):
    """A `sec` source, which is one run."""

    condition: Annotated[str | None, NamesConditions()] = Field(
        default=None,
        pattern=NAME_PATTERN,
        description="Runs of one condition are replicates. By default the name.",
    )
    calibration: Calibration | None = Field(
        default=None, description="A monomer's fraction, as slope x ln(mass in Da) + intercept."
    )
    standards: StandardsFile | None = Field(
        default=None, description="A table of column standards, to fit the calibration to."
    )
    heavy_end: Literal["first", "last"] | None = Field(
        default=None,
        description="Which fractions hold the heaviest complexes. By default the calibration or the masses "
        "tell.",
    )
    void_fraction: int | Literal[False] | None = Field(
        default=None,
        description="The fraction with which the void volume ends, or false for none. By default it is "
        "found.",
    )

    @field_validator("calibration", mode="before")
    @classmethod
    def _no_file(cls, calibration: object) -> object:
        if isinstance(calibration, str):
            raise ValueError("give { slope = ..., intercept = ... }, or name a file with `standards`")
        return calibration

    @field_validator("void_fraction", mode="before")
    @classmethod
    def _a_fraction_or_false(cls, fraction: object) -> object:
        if fraction is True or not isinstance(fraction, int | None) or not 0 <= (fraction or 0) <= 1_000_000:
            raise ValueError("give the number of a fraction, or false if the run has no void volume")
        return fraction

    @field_validator("standards", mode="before")
    @classmethod
    def _a_path_will_do(cls, standards: object) -> object:
        return {"path": standards} if isinstance(standards, str) else standards

    @model_validator(mode="after")
    def _one_calibration(self) -> Self:
        if self.calibration and self.standards:
            raise ValueError("give `calibration` or `standards`, not both")
        if self.calibration and self.heavy_end and (self.calibration.slope > 0) != (self.heavy_end == "last"):
            raise ValueError(
                f'`heavy_end` is "{self.heavy_end}", but the slope of `calibration` says otherwise. It is '
                "negative where the first fractions are heavy, and positive where the last are"
            )
        return self

    def with_defaults(self) -> Self:
        return self.model_copy(update={"condition": self.condition or self.name})

    def standards_options(self) -> ReadOptions:
        """Returns the options that the table of standards is read with."""
        return ReadOptions(**self.standards.model_dump(exclude={"path"})) if self.standards else ReadOptions()
