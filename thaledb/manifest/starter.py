"""A first manifest, with every setting that it leaves alone listed as a comment."""

import tomllib
from pathlib import Path

from ..errors import ThaledbError
from .toml_text import as_toml
from .vocabulary import Vocabulary


def write_starter(folder: Path, vocabulary: Vocabulary, arabidopsis: bool = False) -> Path:
    """Writes sources.toml into the folder, unless there is one, and returns its path."""
    template = "starter_arabidopsis.toml" if arabidopsis else "starter.toml"
    text = (Path(__file__).parent / template).read_text("utf-8")
    given = tomllib.loads(text).get("settings", {})  # a template that has some ends with them
    lines = [text] if given else [text, "[settings]"]
    for name, field in vocabulary.settings.model_fields.items():
        if name not in given:
            value = "..." if field.default is None else field.default
            lines += [f"# {field.description}", f"# {name} = {as_toml(value)}"]
    folder.mkdir(parents=True, exist_ok=True)
    manifest = folder / "sources.toml"
    try:
        with manifest.open("x", encoding="utf-8") as stream:
            stream.write("\n".join(lines) + "\n")
    except FileExistsError:
        raise ThaledbError(f"{manifest} is already there, and was left as it is.") from None
    return manifest
