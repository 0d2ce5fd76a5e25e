"""Checks that the subjects' declarations agree with their schema and their SQL."""

import re
from collections.abc import Sequence

from ..errors import DeclarationError, refuse_repeats
from ..manifest.vocabulary import Vocabulary
from .build_rules import BuildRules
from .sql_models import Models

# The name that ends a call of one of the two macros.
_SETTING_READ = re.compile(r"\b(setting|source)_number\((?:[^()']*,)?\s*'(\w+)'\s*\)")


def check_declarations(
    subjects: Sequence[BuildRules], vocabulary: Vocabulary, file_id_columns: Sequence[str], models: Models
) -> None:
    """Raises a DeclarationError for a slip that would else leave a table empty or a setting NULL."""
    _check_settings_read(vocabulary, models)
    _check_tables_are_filled(subjects, set(file_id_columns), models)
    _check_added_columns(subjects, vocabulary, models)
    relations = {model.name for model in models.relations}
    for subject in subjects:
        counted = {count.table for count in subject.summary_counts}
        for name in sorted(counted - relations):
            raise DeclarationError(f"The subject {subject.name} counts {name}, which is no table or view.")
        for name in sorted(
            {count.shown_with for count in subject.summary_counts if count.shown_with} - counted
        ):
            raise DeclarationError(
                f"The subject {subject.name} shows a count with {name}, which it does not count."
            )


def _check_settings_read(vocabulary: Vocabulary, models: Models) -> None:
    known = {
        "setting": set(vocabulary.settings.model_fields),
        "source": {key for kind in vocabulary.kinds.values() for key in kind.keys.model_fields},
    }
    for step in models.steps:
        for owner, name in _SETTING_READ.findall(step.text):
            if name not in known[owner]:
                lacks = "is in no subject's `settings`" if owner == "setting" else "no kind's keys have"
                raise DeclarationError(f"{step.title} reads `{name}` with {owner}_number(), which {lacks}.")


def _check_tables_are_filled(subjects: Sequence[BuildRules], file_ids: set[str], models: Models) -> None:
    from_keys = {name for subject in subjects for name in subject.rows_from_keys}
    for name in sorted(from_keys - models.loaded_tables.keys()):
        raise DeclarationError(f"`rows_from_keys` fills {name}, but the schema has no such table to load.")
    for table in models.loaded_tables.values():
        if table.subject and table.name not in from_keys and file_ids.isdisjoint(table.columns):
            raise DeclarationError(
                f"Nothing fills the table {table.name}. It needs an insert, an entry in `analyses`, "
                "or a column file_id if it is loaded from files."
            )


def _check_added_columns(subjects: Sequence[BuildRules], vocabulary: Vocabulary, models: Models) -> None:
    added = {
        "source": [column for subject in subjects for column in subject.source_columns],
        "contrast": [key for key in vocabulary.contrast_keys.model_fields if key != "name"],
    }
    for table, columns in added.items():
        refuse_repeats(f"column of {table}", columns)
        for column in sorted(set(columns) - set(models.loaded_tables[table].columns)):
            raise DeclarationError(f"Add the column {column} to the table {table}, in schema/provenance.sql.")
