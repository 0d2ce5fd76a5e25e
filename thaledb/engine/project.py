"""All that the engine is handed: the subjects, and what follows from them together."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..errors import refuse_repeats
from ..manifest.model import Manifest
from ..manifest.vocabulary import Vocabulary
from .build_rules import BuildRules, Planner, SummaryCount
from .code_version import code_version
from .declaration_checks import check_declarations
from .fingerprints import file_sha256, fingerprint
from .package_files import SCHEMA, SQL
from .sql_files import read_models
from .sql_models import Model, Models

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


@dataclass(frozen=True, eq=False, kw_only=True)
class Project:
    """The subjects of a store, in order."""

    subjects: Sequence[BuildRules]
    modules: Sequence[str]
    """The modules that declare them. With any change of their code, all tables are made anew."""
    sql_fragments: Mapping[str, str]
    """For a `{{ name }}` in the SQL, the text that the subjects make up together."""
    check_models: Callable[[Models], None]
    """Raises a DeclarationError if the tables lack a declaration that the engine knows nothing of."""
    add_functions: Callable[["DuckDBPyConnection"], None]
    """Gives a connection the UDFs."""
    function_imports: Mapping[str, Collection[str]]
    """For a UDF, the modules that it imports when it is first called."""

    def __post_init__(self) -> None:
        refuse_repeats("subject", (subject.name for subject in self.subjects))
        refuse_repeats("kind", (kind.name for subject in self.subjects for kind in subject.kinds))
        refuse_repeats("SQL constant", (name for subject in self.subjects for name in subject.sql_constants))

    @cached_property
    def vocabulary(self) -> Vocabulary:
        """All that a manifest may say."""
        return Vocabulary(
            {kind.name: kind for subject in self.subjects for kind in subject.kinds},
            list(dict.fromkeys(group for subject in self.subjects for group in subject.settings)),
            [subject.contrast_rule for subject in self.subjects if subject.contrast_rule],
        )

    @cached_property
    def models(self) -> Models:
        """The schema and the SQL, parsed and in order."""
        models = read_models(self.subjects, self.sql_fragments)
        self.check_models(models)
        check_declarations(self.subjects, self.vocabulary, self.file_id_columns, models)
        return models

    @cached_property
    def version(self) -> str:
        """A hash of all code and SQL that a build can run."""
        paths = {*SCHEMA.iterdir(), *SQL.rglob("*.sql")}
        for subject in self.subjects:
            paths |= {subject.schema_file, *subject.sql_folder.rglob("*.sql")}
        # A file's folder and name tell what it is, as its text does.
        files = sorted((path.parts[-2:], file_sha256(path)) for path in paths if path.is_file())
        return fingerprint(files, code_version(f"{__package__}.rebuild", *self.modules))

    @cached_property
    def task_planners(self) -> dict[str, Planner[Any]]:
        """By kind."""
        declared = [each for subject in self.subjects for each in subject.tasks]
        refuse_repeats("plan of tasks for the kind", (each.kind.name for each in declared))
        return {each.kind.name: each.plan for each in declared}

    @property
    def summary_counts(self) -> list[SummaryCount]:
        return [count for subject in self.subjects for count in subject.summary_counts]

    @property
    def file_id_columns(self) -> list[str]:
        """The names that a loaded table may give the number of its file, with the usual one last."""
        return [*(subject.file_id_column for subject in self.subjects if subject.file_id_column), "file_id"]

    def imports_of(self, step: Model) -> set[str]:
        """Names the modules that a step's UDFs import when they are first called."""
        return {module for name in step.uses for module in self.function_imports.get(name, ())}

    def skipped_subjects(self, manifest: Manifest) -> set[str]:
        """Names the subjects that need a source of their own, and have none in this manifest."""
        kinds = {source.kind.name for source in manifest.sources}
        return {
            subject.name
            for subject in self.subjects
            if subject.needs_own_source
            and kinds.isdisjoint(kind.name for kind in subject.kinds)
            and not (subject.serves_contrasts and manifest.contrasts)
        }
