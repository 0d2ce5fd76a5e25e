"""The rows that say what a store was built from."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from datetime import UTC, datetime

from ..loaders.errors import listed, quoted
from ..manifest.contrasts import rests_on_files
from ..manifest.model import Manifest, MissingSource
from ..version import FORMAT_VERSION, VERSION
from .build_rules import Row
from .loading import FileResults
from .project import Project
from .summary import LoadNote


def provenance_rows(
    project: Project, manifest: Manifest, results: Sequence[FileResults]
) -> dict[str, list[Row]]:
    """Returns the rows of every table that follows from the manifest and the files' reports alone."""
    return {
        "store_info": [_store_info(manifest)],
        "setting": [
            {
                "name": name,
                "value": _as_text(getattr(manifest.settings, name)),
                "default_value": _as_text(field.default),
                "help": field.description,
            }
            for name, field in project.vocabulary.settings.model_fields.items()
        ],
        "source": [
            {
                "source": source.name,
                "kind": source.kind.name,
                "precedence": precedence,
                "simulated": source.keys.simulated,
                **{
                    column: value_of(source.keys)
                    for subject in project.subjects
                    for column, value_of in subject.source_columns.items()
                },
            }
            for precedence, source in enumerate(manifest.sources, start=1)
        ],
        "missing_source": [
            {
                "source": each.source.name,
                "kind": each.source.kind.name,
                "origin": each.origin,
                "cause": each.cause,
            }
            for each in manifest.missing
        ],
        "source_setting": [
            {"source": source.name, "name": name, "value": _as_text(value)}
            for source in manifest.sources
            for name, value in source.keys.model_dump(exclude={"name", "kind"}).items()
        ],
        "contrast": [
            {
                "contrast": contrast.name,
                "rests_on_files": rests_on_files(
                    contrast, [source.keys for source in manifest.sources], project.vocabulary.contrast_rules
                ),
                **contrast.model_dump(exclude={"name"}),
            }
            for contrast in manifest.contrasts
        ],
        "source_file": list(map(_source_file, results)),
        "load_note": [
            {"source": each.file.source.name, "path": each.file.path, **asdict(note)}
            for each in results
            for entry in each.entries
            for note in entry.report.notes
        ]
        + [{**note._asdict(), "rows_dropped": 0} for note in availability_notes(manifest)],
        **_rows_from_keys(project, manifest),
    }


def availability_notes(manifest: Manifest) -> list[LoadNote]:
    """Returns a warning for each source that is missing, or whose download could not be refreshed."""
    return [*map(_missing_note, manifest.missing)] + [
        LoadNote(source.name, url, None, "warning", manifest.download_warnings[url])
        for source in manifest.sources
        if (url := source.keys.url) and url in manifest.download_warnings
    ]


def _missing_note(missing: MissingSource) -> LoadNote:
    name = missing.source.name
    cause = missing.cause.replace(f"{missing.origin} cannot", "it cannot", 1)  # a note starts with its path
    message = f"The store lacks the optional source {quoted(name)}: {cause}"
    if missing.contrasts:
        message += f" The contrasts that may rest on it are left out too: {listed(missing.contrasts)}."
    return LoadNote(name, missing.origin, None, "warning", f"{message} Each rebuild tries again.")


def _rows_from_keys(project: Project, manifest: Manifest) -> dict[str, list[Row]]:
    """Gathers the rows that the subjects take from the sources' keys. Several may add to one table."""
    rows: dict[str, list[Row]] = {}
    for subject in project.subjects:
        for table, rows_of in subject.rows_from_keys.items():
            rows.setdefault(table, []).extend(
                row for source in manifest.sources for row in rows_of(source.keys)
            )
    return rows


def _store_info(manifest: Manifest) -> Row:
    return {
        "format_version": FORMAT_VERSION,
        "program_version": VERSION,
        "built_at": datetime.now(UTC).replace(microsecond=0, tzinfo=None),
        "manifest": manifest.name,
        "title": manifest.title,
        "simulated": manifest.simulated,
    }


def _source_file(results: FileResults) -> Row:
    file, report = results.file, results.loaded.report
    return {
        "file_id": file.file_id,
        "source": file.source.name,
        "kind": file.kind,
        "path": file.path,
        "file_name": file.short_name,
        "sha256": file.content.sha256,
        "rows_read": report.rows_read,
        "rows_kept": report.rows_kept,
    }


def _as_text(value: object) -> str | None:
    return value if value is None or isinstance(value, str) else json.dumps(value, ensure_ascii=False)
