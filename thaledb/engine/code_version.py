"""The version of the code that a module runs, found by following its imports."""

import hashlib
import re
import sys
from functools import cache
from importlib import metadata
from importlib.util import find_spec, resolve_name
from pathlib import Path
from typing import NamedTuple

from .fingerprints import fingerprint

_THALEDB = __name__.partition(".")[0]
# Parsing every module would take half a second of each rebuild. A test holds this to what the parser finds.
_IMPORT = re.compile(r"(?m)(?:^|[:;])[ \t]*(?:from +([\w.]+) +)?import +(\([^)]*\)|(?:.*\\\n)*[^;\n]*)")
_COMMENT = re.compile(r"#.*")


class _Module(NamedTuple):
    sha256: str
    imports: frozenset[str]


@cache
def code_version(module: str) -> str:
    """Returns a hash that changes with the module, with all that it imports, and with their libraries."""
    own, libraries = modules_behind(module)
    return fingerprint(
        {name: _read(name).sha256 for name in sorted(own)},
        {name: _library_versions(name) for name in sorted(libraries)},
    )


def modules_behind(module: str) -> tuple[set[str], set[str]]:
    """Finds the modules that this one imports, however indirectly, and the libraries that those import.

    It follows the source of thaledb and of the module's own package, also imports inside functions. A
    package's `__init__` counts only where something is imported from it.
    """
    followed = {_THALEDB, module.partition(".")[0]}
    own, libraries, waiting = set(), set(), [module]
    while waiting:
        name = waiting.pop()
        if (package := name.partition(".")[0]) not in followed:
            libraries.add(package)
        elif name not in own and _source_file(name):
            own.add(name)
            waiting += _read(name).imports
    return own, libraries - sys.stdlib_module_names


@cache
def _read(module: str) -> _Module:
    path = _source_file(module)
    assert path is not None
    source = path.read_bytes()
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    imports = set()
    for origin, items in _IMPORT.findall(source.decode()):
        names = re.findall(r"([\w.*]+)(?:\s+as\s+\w+)?", _COMMENT.sub("", items))
        if not origin:
            imports.update(names)
            continue
        origin = resolve_name(origin, package)
        is_own = origin.partition(".")[0] in (_THALEDB, module.partition(".")[0])
        imports |= {
            f"{origin}.{name}" if is_own and _source_file(f"{origin}.{name}") else origin for name in names
        }
    return _Module(hashlib.sha256(source).hexdigest(), frozenset(imports))


@cache
def _source_file(module: str) -> Path | None:
    """Finds a module's file without importing it. None if the name is of no module."""
    package, _, name = module.rpartition(".")
    if not package:
        spec = find_spec(module)
        return Path(spec.origin) if spec and spec.origin else None
    parent = _source_file(package)
    if parent is None or parent.name != "__init__.py":
        return None
    candidates = (parent.parent / name / "__init__.py", parent.with_name(f"{name}.py"))
    return next((path for path in candidates if path.is_file()), None)


@cache
def _library_versions(name: str) -> list[str]:
    """Returns the version of what is imported by this name, or none if it is not installed."""
    try:
        return [metadata.version(name)]
    except metadata.PackageNotFoundError:
        # It is installed under another name. metadata.packages_distributions() would take a second.
        holds_it = re.compile(rf"(?m)^{re.escape(name)}[/.]").search
        return sorted(
            each.version for each in metadata.distributions() if holds_it(each.read_text("RECORD") or "")
        )
