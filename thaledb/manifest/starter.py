"""A first manifest, with every setting listed as a comment."""

from pathlib import Path

from ..errors import ThaledbError
from .toml_text import as_toml
from .vocabulary import Vocabulary


def write_starter(folder: Path, vocabulary: Vocabulary, arabidopsis: bool = False) -> Path:
    """Writes sources.toml into the folder, unless there is one, and returns its path."""
    template = "starter_arabidopsis.toml" if arabidopsis else "starter.toml"
    lines = [(Path(__file__).parent / template).read_text("utf-8"), "[settings]"]
    for name, field in vocabulary.settings.model_fields.items():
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
