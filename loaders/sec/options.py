"""The manifest keys that say how to read a SEC run."""

from typing import Literal

from pydantic import Field, field_validator

from ..options import InAnyCase, ReadOptions, Text, compiled_pattern


class SecOptions(ReadOptions):
    """The keys for reading a SEC run."""

    fractions: Text | None = Field(
        default=None,
        description="A regular expression searched in each header. Its first group is the fraction's number, "
        "and columns that do not match are not fractions.",
    )
    intensity: InAnyCase[Literal["lfq", "raw", "ibaq"] | None] = Field(
        default=None,
        description="Which of a search engine's intensities to read; by default the first found.",
    )

    @field_validator("fractions")
    @classmethod
    def _has_a_group(cls, pattern: str | None) -> str | None:
        if pattern is not None and not compiled_pattern(pattern).groups:
            raise ValueError(r"put the fraction's number in round brackets, as in 'F(\d+)'")
        return pattern
