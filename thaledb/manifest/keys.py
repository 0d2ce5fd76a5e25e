"""The keys of a manifest and of each kind of source."""

from functools import cache
from typing import Any

from pydantic import Field, create_model

from ..loaders.options import Keys, Text, TextList
from ..loaders.registry import KINDS
from ..settings import CountSettings, PaxdbSettings, PeptideSettings


class TopKeys(Keys):
    title: Text = Field(default="thaledb", description="The store's title on the website.")
    include: TextList = Field(
        default=[], description="Other manifests, as paths or globs. Their sources come before this one's."
    )
    simulated: bool = Field(default=False, description="Marks every source of this manifest as simulated.")
    settings: dict[str, Any] = Field(default={}, description="Settings for the whole store.")
    source: list[dict[str, Any]] = Field(default=[], description="One `[[source]]` table for each source.")


class SourceKeys(Keys):
    name: str = Field(pattern=r"^\S(.*\S)?$", description="The source's name in the store. Required.")
    kind: str = Field(description="What the files hold. Required.")
    path: TextList = Field(
        min_length=1, description="A file or glob, or a list of them, relative to the manifest. Required."
    )
    member: Text | None = Field(default=None, description="The files to read in a zip archive, as a glob.")
    simulated: bool = Field(default=False, description="Marks the source, and so the store, as simulated.")


class SampleKeys(Keys):
    in_npas: bool = Field(default=False, description="Merges the source's samples into NPAS.")


class PeptideKeys(Keys):
    fasta: TextList = Field(
        default=[], description="Sequences for the peptide rule; by default those of the `proteins` sources."
    )


_FURTHER_KEYS: dict[str, tuple[type[Keys], ...]] = {
    "paxdb": (PaxdbSettings,),
    "list": (SampleKeys,),
    "counts": (SampleKeys, CountSettings),
    "peptides": (SampleKeys, PeptideKeys, CountSettings, PeptideSettings),
}


@cache
def source_keys(kind: str) -> type[SourceKeys]:
    """Every key that a source of this kind may have."""
    groups: Any = (SourceKeys, KINDS[kind].options, *_FURTHER_KEYS.get(kind, ()))
    model: type[SourceKeys] = create_model(f"{kind}_source", __base__=groups)
    return model
