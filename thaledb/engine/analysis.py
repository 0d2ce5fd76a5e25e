"""How a step in Python, between those in SQL, is declared."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ..errors import DeclarationError
from .cache import Tables


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """A pure function from the results of queries to rows of tables, cached by what the queries gave.

    Each query is named by its file in the subject's folder `queries/`.
    """

    fills: tuple[str, ...]
    """The tables of the schema that it returns rows for."""
    jobs: str
    """A query with a row for each call, such as one for each run."""
    inputs: Mapping[str, str] = field(default_factory=dict)
    """For each table that it takes, a query with a fixed order of rows. `$run` is the job's column `run`."""
    compute: Callable[..., Tables]
    """Takes a report, and a job's columns and inputs by name. The columns are held to its annotations."""

    def __post_init__(self) -> None:
        if isinstance(self.fills, str) or not self.fills:
            raise DeclarationError(f"The `fills` of {self.compute.__name__} must be a tuple of table names.")
