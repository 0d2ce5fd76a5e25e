"""The version of the code that a module runs, found by following its imports."""

import hashlib
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import metadata
from importlib.machinery import all_suffixes
from importlib.util import find_spec, resolve_name
from pathlib import Path
from typing import NamedTuple

from .fingerprints import fingerprint

_THALEDB = __name__.partition(".")[0]
# Parsing every module would take half a second of each rebuild. A test holds this to what the parser finds.
_IMPORT = re.compile(r"[\n:;][ \t]*+(?:from +([\w.]+) +)?import +(\([^)]*\)|(?:.*\\\n)*[^;\n]*)")
_COMMENT = re.compile(r"#.*")
_IMPORTED_NAME = re.compile(r"([\w.*]+)(?:\s+as\s+\w+)?")


class _Source(NamedTuple):
    sha256: str
    imports: list[tuple[str, str]]
    """Each module that is imported, with a name that is imported from it, or else with an empty one."""


@cache
def code_version(*modules: str) -> str:
    """Returns a hash that changes with these modules, with all that they import, and with their libraries."""
    own, libraries = modules_behind(*modules)
    return fingerprint(
        {name: _read(name).sha256 for name in sorted(own)},
        {name: _library_versions(name) for name in sorted(libraries)},
    )


def modules_behind(*modules: str) -> tuple[set[str], set[str]]:
    """Finds the modules that these import, however indirectly, and the libraries that those import.

    It follows the source of thaledb, of their own packages and of whatever has no version, also into
    functions. A package's `__init__` counts only where something is imported from it.
    """
    followed = {_THALEDB, *(module.partition(".")[0] for module in modules)}
    own, libraries, waiting = set(), set(), [(module, "") for module in modules]
    while waiting:
        name, item = waiting.pop()
        if (package := name.partition(".")[0]) in sys.stdlib_module_names:
            continue
        if package not in followed and _library_versions(package):
            libraries.add(package)
            continue
        if item and _folders(name) and _module_file(f"{name}.{item}"):
            name = f"{name}.{item}"
        if name not in own and _module_file(name):
            own.add(name)
            waiting += _read(name).imports
    return own, libraries


@cache
def _read(module: str) -> _Source:
    path = _module_file(module)
    assert path is not None
    content = path.read_bytes()
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    text = content.decode(errors="replace") if path.suffix == ".py" else ""
    return _Source(hashlib.sha256(content).hexdigest(), list(_imports(text, package)))


def _imports(text: str, package: str) -> Iterator[tuple[str, str]]:
    for origin, items in _IMPORT.findall(f"\n{text}"):
        with suppress(ImportError):  # what only looks like a relative import, in a docstring
            module = origin and resolve_name(origin, package)
            for name in _IMPORTED_NAME.findall(_COMMENT.sub("", items)):
                yield (module, name) if module else (name, "")


@cache
def _module_file(module: str) -> Path | None:
    """Finds a module's file without importing it. A folder with no `__init__` has none."""
    package, _, name = module.rpartition(".")
    if not package:
        spec = find_spec(name) if name.isidentifier() else None
        return Path(spec.origin) if spec and spec.origin and spec.has_location else None
    endings = ("/__init__.py", *all_suffixes())
    candidates = (folder / f"{name}{ending}" for folder in _folders(package) for ending in endings)
    return next((path for path in candidates if path.is_file()), None)


@cache
def _folders(package: str) -> list[Path]:
    """Finds the folders in which a package's modules lie."""
    parent, _, name = package.rpartition(".")
    if parent:
        return [folder / name for folder in _folders(parent) if (folder / name).is_dir()]
    spec = find_spec(name) if name.isidentifier() else None
    return list(map(Path, (spec and spec.submodule_search_locations) or ()))


@cache
def _library_versions(name: str) -> list[str]:
    """Returns the versions of the distributions that installed this name. An editable one installs none."""

    def has_its_files(record: str | None) -> bool:
        return any(f"\n{name}{after}" in f"\n{record}" for after in "/.")

    with suppress(metadata.PackageNotFoundError):
        namesake = metadata.distribution(name)
        if (record := namesake.read_text("RECORD")) is None or has_its_files(record):
            return [_version_of(namesake)]
    # It may be installed under another name. metadata.packages_distributions() would take a second.
    return sorted(
        _version_of(each) for each in metadata.distributions() if has_its_files(each.read_text("RECORD"))
    )


def _version_of(distribution: metadata.Distribution) -> str:
    """Reads one line of the metadata, since `version` parses all of it, with the library's README."""
    found = re.search(r"\nVersion: (.+)", distribution.read_text("METADATA") or "")
    return found[1] if found else distribution.version
