"""The demo's folder: files whose names say that they are simulated, and the manifest that lists them."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..manifest.toml_text import as_toml

MARK = "SIMULATED by thaledb demo: not measurements"


@dataclass
class DemoFolder:
    """The folder that a demo is written into, and the sources and contrasts for its manifest."""

    path: Path
    sources: list[dict[str, object]] = field(default_factory=list)
    contrasts: list[dict[str, object]] = field(default_factory=list)
    changed_elution: list[int] = field(default_factory=list)
    """The indices of the proteins whose complexes fall apart, so that a later part can change them too."""

    def write(self, name: str, text: str) -> str:
        """Writes a text file into the folder, and returns its name."""
        (self.path / name).parent.mkdir(parents=True, exist_ok=True)
        (self.path / name).write_text(text, "utf-8")
        return name

    def write_table(
        self, name: str, header: Sequence[str], rows: Iterable[Sequence[object]], above: str = ""
    ) -> str:
        """Writes a CSV or TSV file that is marked as simulated, and returns its name.

        The text `above` goes between that mark and the header.
        """
        text = io.StringIO()
        text.write(f"# {MARK}\n{above}")
        csv.writer(text, delimiter="," if name.endswith(".csv") else "\t", lineterminator="\n").writerows(
            [header, *rows]
        )
        return self.write(name, text.getvalue())

    def add_source(self, name: str, kind: str, path: str, **keys: object) -> None:
        """Adds a source to the manifest, with "simulated_" before its name."""
        self.sources.append({"name": f"simulated_{name}", "kind": kind, "path": path, **keys})

    def add_contrast(self, name: str, test: str, control: str, **keys: object) -> None:
        """Adds a contrast to the manifest, with "simulated_" before its name."""
        self.contrasts.append({"name": f"simulated_{name}", "test": test, "control": control, **keys})

    def write_manifest(self, name: str) -> None:
        """Writes the manifest of the sources and contrasts that were added."""
        lines = [
            f"# {MARK}. The truth is in truth/.",
            'title = "thaledb demo (simulated data)"',
            "simulated = true",
        ]
        for heading, tables in (("[[source]]", self.sources), ("[[contrast]]", self.contrasts)):
            for keys in tables:
                lines += ["", heading, *(f"{key} = {as_toml(value)}" for key, value in keys.items())]
        self.write(name, "\n".join(lines) + "\n")
