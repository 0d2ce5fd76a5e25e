"""The keys of a manifest and of each kind of source."""

import re
from functools import cache
from typing import Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import Field, create_model, field_validator, model_validator

from ..loaders.columns.compartments import compartments_of
from ..loaders.options import ColumnChoice, Keys, Text, TextList
from ..loaders.registry import KINDS
from ..settings import (
    CountSettings,
    GuardSettings,
    MarkerSettings,
    N15Settings,
    PaxdbSettings,
    PeptideSettings,
    SearchSettings,
    SecSettings,
    SpatialSettings,
)

_NAME = r"^\S(.*\S)?$"


class TopKeys(Keys):
    title: Text = Field(default="thaledb", description="The store's title on the website.")
    include: TextList = Field(
        default=[], description="Other manifests, as paths or globs. Their sources come before this one's."
    )
    simulated: bool = Field(default=False, description="Marks every source of this manifest as simulated.")
    settings: dict[str, Any] = Field(default={}, description="Settings for the whole store.")
    source: list[dict[str, Any]] = Field(default=[], description="One `[[source]]` table for each source.")
    contrast: list[dict[str, Any]] = Field(
        default=[], description="One `[[contrast]]` table for each pair of conditions to compare."
    )


class ContrastKeys(Keys):
    name: str = Field(pattern=_NAME, description="The contrast's name in the store. Required.")
    test: Text = Field(description="The condition that is compared. Required.")
    control: Text = Field(description="The condition that it is compared with. Required.")
    label_bias: bool = Field(
        default=False, description="Adds a term for the label's own effect to the 15N test."
    )


class SourceKeys(Keys):
    name: str = Field(pattern=_NAME, description="The source's name in the store. Required.")
    kind: str = Field(description="What the files hold. Required.")
    path: TextList = Field(
        default=[], description="A file or glob, or a list of them, relative to the manifest."
    )
    url: Text | None = Field(default=None, description="The address to download from, in place of `path`.")
    sha256: str | None = Field(default=None, description="The checksum that the download must have.")
    member: Text | None = Field(default=None, description="The files to read in a zip archive, as a glob.")
    simulated: bool = Field(default=False, description="Marks the source, and so the store, as simulated.")

    @field_validator("url")
    @classmethod
    def _is_a_web_address(cls, url: str) -> str:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or not url.isprintable():
            raise ValueError("give an address that starts with https:// or http://, or use `path`")
        if "@" in parts.netloc:
            raise ValueError("the store would publish its name and password. Download it, and use `path`")
        return url

    @field_validator("sha256")
    @classmethod
    def _is_a_checksum(cls, sha256: str) -> str:
        if not re.fullmatch(r"[0-9a-fA-F]{64}", sha256):
            raise ValueError("give the 64 hexadecimal digits that `sha256sum` prints")
        return sha256.lower()

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if bool(self.path) == bool(self.url):
            raise ValueError("give `path` or `url`, not both" if self.url else "`path` is missing, or `url`")
        if self.sha256 and not self.url:
            raise ValueError("`sha256` checks a download, and needs `url`")
        return self


class MarkerKeys(Keys):
    add: dict[Text, Text] = Field(default={}, description="Further markers, each with its location.")
    remove: TextList = Field(default=[], description="Proteins that are to be no markers.")
    predicted: Text | None = Field(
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


class ConditionKeys(Keys):
    condition: str | None = Field(
        default=None, pattern=_NAME, description="The condition of all its samples."
    )
    conditions: dict[Text, TextList] = Field(
        default={}, description="For each condition, the names or patterns of its samples."
    )

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.condition and self.conditions:
            raise ValueError("give `condition` or `conditions`, not both")
        return self


class SampleKeys(ConditionKeys):
    tissue: Text | None = Field(
        default=None, description="The tissue whose NPAS is its compositions' reference."
    )
    in_npas: bool = Field(default=False, description="Merges the source's samples into NPAS.")


class PeptideKeys(Keys):
    fasta: TextList = Field(
        default=[],
        description="The sequences that were searched; by default those of the `proteins` sources.",
    )


class SearchKeys(Keys):
    experiments: dict[Text, TextList] = Field(
        default={}, description="Pools runs: for each experiment's name, the names or patterns of its runs."
    )
    whitelist: Text | None = Field(
        default=None, description="A file of the identifiers to report, and their names."
    )
    amounts: dict[Text, float] = Field(
        default={}, description="A known amount for each experiment, for linearity."
    )


class MapKeys(Keys):
    markers: Text | None = Field(
        default=None, description="A marker set to use in place of the file's markers."
    )
    join: Literal["shared", "all"] | None = Field(
        default=None,
        description="Makes one map of the files, side by side: of the proteins in all, or in any.",
    )

    @field_validator("join", mode="before")
    @classmethod
    def _yes_is_shared(cls, join: object) -> object:
        return ("shared" if join else None) if isinstance(join, bool) else join


class MixtureKeys(Keys):
    light: str | None = Field(default=None, pattern=_NAME, description="The condition that was grown on 14N.")
    heavy: str | None = Field(default=None, pattern=_NAME, description="The condition that was grown on 15N.")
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


class Calibration(Keys):
    slope: float = Field(ge=-1e4)
    intercept: float = Field(ge=-1e6, le=1e6)

    @field_validator("slope")
    @classmethod
    def _heavy_first(cls, slope: float) -> float:
        if slope > -0.2:
            raise ValueError(
                "in fraction = slope x ln(mass in Da) + intercept the slope is negative, usually -2 to -15. "
                "A line for log(mass) against the fraction must be solved for the fraction first"
            )
        return slope


class StandardsFile(Keys):
    path: Text
    columns: dict[str, ColumnChoice] = Field(default={})
    sheet: ColumnChoice | None = None
    decimal: Literal[".", ","] | None = None


class RunKeys(Keys):
    condition: str | None = Field(
        default=None, pattern=_NAME, description="Runs of one condition are replicates. By default the name."
    )
    calibration: Calibration | None = Field(
        default=None, description="A monomer's fraction, as slope x ln(mass in Da) + intercept."
    )
    standards: StandardsFile | None = Field(
        default=None, description="A table of column standards, to fit the calibration to."
    )

    @field_validator("calibration", mode="before")
    @classmethod
    def _no_file(cls, calibration: object) -> object:
        if isinstance(calibration, str):
            raise ValueError("give { slope = ..., intercept = ... }, or name a file with `standards`")
        return calibration

    @field_validator("standards", mode="before")
    @classmethod
    def _a_path_will_do(cls, standards: object) -> object:
        return {"path": standards} if isinstance(standards, str) else standards

    @model_validator(mode="after")
    def _one_calibration(self) -> Self:
        if self.calibration and self.standards:
            raise ValueError("give `calibration` or `standards`, not both")
        return self


_FURTHER_KEYS: dict[str, tuple[type[Keys], ...]] = {
    "paxdb": (PaxdbSettings,),
    "markers": (MarkerKeys, MarkerSettings),
    "srm": (ConditionKeys,),
    "list": (SampleKeys,),
    "counts": (SampleKeys, CountSettings),
    "peptides": (SampleKeys, PeptideKeys, CountSettings, PeptideSettings),
    "psms": (SampleKeys, PeptideKeys, SearchKeys, SearchSettings, CountSettings, PeptideSettings),
    "spatial": (MapKeys, SpatialSettings),
    "n15": (MixtureKeys, N15Settings),
    "sec": (RunKeys, SecSettings),
}


@cache
def source_keys(kind: str) -> type[SourceKeys]:
    """Every key that a source of this kind may have."""
    groups: Any = (SourceKeys, GuardSettings, KINDS[kind].options, *_FURTHER_KEYS.get(kind, ()))
    model: type[SourceKeys] = create_model(f"{kind}_source", __base__=groups)
    return model
