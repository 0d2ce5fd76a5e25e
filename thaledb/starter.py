"""A first manifest, with every setting listed as a comment."""

import json
from pathlib import Path

from .errors import ThaledbError
from .settings import Settings


def write_starter(folder: Path) -> Path:
    lines = [(Path(__file__).parent / "starter.toml").read_text("utf-8"), "[settings]"]
    for name, field in Settings.model_fields.items():
        value = "..." if field.default is None else field.default
        lines += [f"# {field.description}", f"# {name} = {_as_toml(value)}"]
    folder.mkdir(parents=True, exist_ok=True)
    manifest = folder / "sources.toml"
    try:
        with manifest.open("x", encoding="utf-8") as stream:
            stream.write("\n".join(lines) + "\n")
    except FileExistsError:
        raise ThaledbError(f"{manifest} is already there, and was left as it is.") from None
    return manifest


def _as_toml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {_as_toml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value)
