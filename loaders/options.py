"""Manifest keys that say how to read a file. Each is declared here once, with its default and help."""

import codecs
import re
from typing import Annotated, ClassVar, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PositiveInt, field_validator

Text = Annotated[str, Field(min_length=1)]
TextList = Annotated[list[Text], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
ColumnChoice = Text | PositiveInt

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " ", "pipe": "|"}


def _compiled(pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(pattern)
    except re.error as error:
        raise ValueError(f"this is no regular expression: {error}") from None


class Keys(BaseModel):
    """A group of manifest keys. Strict, so that `weight = "2"` or `true` is not read as a number."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False, defer_build=True)


class IdentifierSettings(Keys):
    decoy_prefixes: TextList = Field(
        default=["REV_", "DECOY_", "XXX_", "REVERSE_", "REVERSED_", "RANDOM_"],
        description="Identifiers that start with one of these, in any letter case, are decoys and left out.",
    )
    decoy_suffixes: TextList = Field(
        default=["_REVERSED", "_DECOY"], description="Identifiers that end with one of these are decoys too."
    )
    contaminant_prefixes: TextList = Field(
        default=["CON_", "CONT_", "CONTAM_", "CONTAMINANT_", "cRAP"],
        description="Identifiers that start with one of these, in any letter case, are contaminants and "
        "left out.",
    )


class ReadOptions(IdentifierSettings):
    columns: dict[str, ColumnChoice] = Field(
        default={},
        description="Columns that are not recognised unaided, by header or by number from 1.",
    )
    sheet: ColumnChoice | None = Field(
        default=None, description="The sheet of a workbook, by name or by number from 1."
    )
    header: PositiveInt | list[PositiveInt] | bool = Field(
        default=True,
        description="The line of the header, two lines to join such as `[2, 3]`, or `false` for none. "
        "`true` finds it.",
    )
    separator: str | None = Field(
        default=None, description="One character, or `tab`, `comma`, `semicolon`, `space` or `pipe`."
    )
    decimal: Literal[".", ","] | None = Field(default=None, description="The decimal mark, `.` or `,`.")
    encoding: str | None = Field(default=None, description="The text encoding, such as `cp1250`.")

    @field_validator("header")
    @classmethod
    def _one_or_two_lines(cls, header: int | list[int]) -> int | list[int]:
        if isinstance(header, list) and (len(header) not in (1, 2) or header != sorted(set(header))):
            raise ValueError("give one line number, or two in rising order")
        return header

    @field_validator("separator")
    @classmethod
    def _one_character(cls, separator: str | None) -> str | None:
        if separator is None:
            return None
        character = _SEPARATOR_NAMES.get(separator.lower(), separator)
        if len(character) != 1 or character in '"\r\n':
            raise ValueError("give one character, or tab, comma, semicolon, space or pipe")
        return character

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        if encoding is None:
            return None
        try:
            "A".encode(encoding)
        except (LookupError, ValueError):
            raise ValueError("this is not a known text encoding") from None
        return codecs.lookup(encoding).name


class SampleOptions(ReadOptions):
    samples: list[ColumnChoice] | None = Field(
        default=None,
        min_length=1,
        description="The sample columns, by header, pattern (`leaf_*`) or number. In a long table, the "
        "samples to keep.",
    )

    @field_validator("samples", mode="before")
    @classmethod
    def _one_is_a_list(cls, samples: object) -> object:
        return [samples] if isinstance(samples, str) else samples


class MarkerOptions(ReadOptions):
    high_confidence: bool = Field(
        default=False, description="Keeps only the best scored of each compartment as markers."
    )


class PsmOptions(ReadOptions):
    with_precursors: ClassVar[bool] = False

    lower_is_better: bool | None = Field(
        default=None,
        description="The direction of the score that q-values come from; by default by its name.",
    )


class QuantitySetting(Keys):
    quantity: Literal["intensity", "area"] = Field(
        default="intensity",
        description="Whether 15N ratios come from the peaks' heights or from their areas.",
    )


class N15Options(PsmOptions, QuantitySetting):
    with_precursors: ClassVar[bool] = True

    spectra: TextList = Field(
        default=[], description="The mzML files to quantify the identifications from: one for each gel slice."
    )
    select: TextList = Field(
        default=[],
        description="In a table of several mixtures, the names or patterns of this one's replicates.",
    )


class SecOptions(ReadOptions):
    fractions: Text | None = Field(
        default=None,
        description="A regular expression searched in each header. Its first group is the fraction's number, "
        "and columns that do not match are not fractions.",
    )
    intensity: Literal["lfq", "raw", "ibaq"] | None = Field(
        default=None,
        description="Which of a search engine's intensities to read; by default the first found.",
    )

    @field_validator("fractions")
    @classmethod
    def _has_a_group(cls, pattern: str | None) -> str | None:
        if pattern is not None and not _compiled(pattern).groups:
            raise ValueError(r"put the fraction's number in round brackets, as in 'F(\d+)'")
        return pattern

    @field_validator("intensity", mode="before")
    @classmethod
    def _in_any_case(cls, name: object) -> object:
        return name.lower() if isinstance(name, str) else name


class SpatialOptions(ReadOptions):
    fractions: Text | list[ColumnChoice] | None = Field(
        default=None, description="A regular expression that the fractions' headers match, or a list of them."
    )
    object: Text | None = Field(default=None, description="The MSnSet to read, where an R file has several.")

    @field_validator("fractions")
    @classmethod
    def _is_a_pattern(cls, fractions: str | list[str | int] | None) -> str | list[str | int] | None:
        if isinstance(fractions, str):
            _compiled(fractions)
        return fractions


class InteractionOptions(ReadOptions):
    min_score: float | None = Field(
        default=None, ge=0, description="Pairs with a lower score are left out. For STRING, 400 by default."
    )
    taxon: PositiveInt | None = Field(
        default=None, description="Keeps only the pairs of one species, by its NCBI number."
    )
