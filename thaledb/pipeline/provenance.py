"""The rows that say what a store was built from."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from datetime import UTC, datetime

from ..loaders.columns.compartments import compartments_of
from ..manifest import Manifest, Source
from ..settings import Settings
from ..version import FORMAT_VERSION, VERSION
from .inputs import Input
from .summary import LoadNote
from .tasks import Results

Row = dict[str, object]


def provenance_rows(manifest: Manifest, inputs: Sequence[Input], results: Results) -> dict[str, list[Row]]:
    return {
        "store_info": [_store_info(manifest)],
        "setting": [
            {
                "name": name,
                "value": _as_text(getattr(manifest.settings, name)),
                "default_value": _as_text(field.default),
                "help": field.description,
            }
            for name, field in Settings.model_fields.items()
        ],
        "source": [
            {
                "source": source.name,
                "kind": source.kind,
                "precedence": precedence,
                "in_npas": source.keys.get("in_npas", source.kind == "paxdb"),
                "simulated": source.keys["simulated"],
            }
            for precedence, source in enumerate(manifest.sources, start=1)
        ],
        "source_setting": [
            {"source": source.name, "name": name, "value": _as_text(value)}
            for source in manifest.sources
            for name, value in source.keys.items()
            if name not in ("name", "kind")
        ],
        "contrast": [
            {"contrast": contrast.name, **contrast.model_dump(exclude={"name"})}
            for contrast in manifest.contrasts
        ],
        "condition_pattern": [row for source in manifest.sources for row in _condition_patterns(source)],
        "input_marker_edit": [row for source in manifest.sources for row in _marker_edits(source)],
        "source_file": [_source_file(item, results) for item in inputs],
        "load_note": [
            {"source": item.source.name, "path": item.path, **asdict(note)}
            for item in inputs
            for entry in results.entries(item)
            for note in entry.report.notes
        ]
        + [{**note._asdict(), "rows_dropped": 0} for note in download_notes(manifest)],
    }


def download_notes(manifest: Manifest) -> list[LoadNote]:
    return [
        LoadNote(source.name, url, None, "warning", manifest.download_warnings[url])
        for source in manifest.sources
        if (url := source.keys["url"]) in manifest.download_warnings
    ]


def _store_info(manifest: Manifest) -> Row:
    return {
        "format_version": FORMAT_VERSION,
        "program_version": VERSION,
        "built_at": datetime.now(UTC).replace(microsecond=0, tzinfo=None),
        "manifest": manifest.name,
        "title": manifest.title,
        "simulated": manifest.simulated,
    }


def _condition_patterns(source: Source) -> list[Row]:
    if (named := source.keys.get("conditions")) is None:
        return []
    patterns = {source.keys["condition"]: ["*"]} if source.keys["condition"] else named
    return [
        {"source": source.name, "condition": name, "pattern": pattern}
        for name in patterns
        for pattern in patterns[name]
    ]


def _marker_edits(source: Source) -> list[Row]:
    edits = [*source.keys.get("add", {}).items(), *((name, None) for name in source.keys.get("remove", ()))]
    return [
        {
            "marker_set": source.name,
            "identifier": name.strip(),
            "label": label,
            "compartment": label and compartments_of(label)[0],
        }
        for name, label in edits
    ]


def _source_file(item: Input, results: Results) -> Row:
    report = results.loaded[item.file_id].report
    return {
        "file_id": item.file_id,
        "source": item.source.name,
        "kind": item.kind,
        "path": item.path,
        "file_name": item.short_name,
        "sha256": item.sha256,
        "rows_read": report.rows_read,
        "rows_kept": report.rows_kept,
    }


def _as_text(value: object) -> str | None:
    return value if value is None or isinstance(value, str) else json.dumps(value, ensure_ascii=False)
