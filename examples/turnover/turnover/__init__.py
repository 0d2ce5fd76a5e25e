"""A toy subject: how fast each protein is degraded, from the share of it that is left after some hours."""

from pathlib import Path

from pydantic import Field

from thaledb.engine.build_rules import SummaryCount
from thaledb.loaders.options import Keys, ReadOptions
from thaledb.manifest.keys import SourceKeys
from thaledb.manifest.kinds import Kind, Loader
from thaledb.subjects.declaration import DemoPart, MenuEntry, Subject
from thaledb.subjects.identifier_columns import IdentifierColumn

from . import loader
from .decay import DECAY


class DecaySettings(Keys):
    """How the decay is fitted."""

    min_time_points: int = Field(default=2, ge=1, description="The time points that a protein needs.")


class DecayKeys(SourceKeys, DecaySettings):
    """A `decay` source."""


SUBJECT = Subject(
    name="turnover",
    folder=Path(__file__).parent,
    kinds=[Kind("decay", DecayKeys, Loader(loader.load, loader.LAYOUT, ReadOptions))],
    settings=[DecaySettings],
    analyses=[DECAY],
    needs_own_source=True,
    identifier_columns=[IdentifierColumn("input_decay")],
    summary_counts=[SummaryCount("half_life", "half-life", "half-lives", shown_with="half_life")],
    menu=MenuEntry(
        "Turnover",
        "/turnover",
        "How fast each protein is degraded.",
        tables=("half_life",),
        counted=("half-life", "half-lives"),
    ),
    pages={"/turnover": "turnover.pages:half_lives"},
    protein_section="turnover.pages:protein_section",
    demo=DemoPart(100, "turnover.demo:write_sources"),
)
