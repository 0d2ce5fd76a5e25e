"""Simulated sources in the real formats, with the truth that they were drawn from."""

import tomllib
from pathlib import Path
from pkgutil import resolve_name

import numpy as np

from ..errors import ThaledbError, refuse_repeats
from ..subjects.registry import subjects
from .folder import DemoFolder
from .proteome import simulate_proteome


def write_demo(folder: Path, seed: int = 1, scale: int = 1) -> Path:
    """Writes each subject's simulated sources and their manifest, and returns the manifest's path."""
    manifest = folder / "sources.toml"
    if manifest.exists() and not _is_demo(manifest):
        raise ThaledbError(
            f"{manifest} is not a demo's manifest, and was left as it is. Choose another folder."
        )
    proteome, demo = simulate_proteome(np.random.default_rng([seed, 0]), scale), DemoFolder(folder)
    parts = [subject.demo for subject in subjects() if subject.demo]
    refuse_repeats("demo's part number", (str(part.number) for part in parts))
    for part in sorted(parts, key=lambda part: part.number):
        resolve_name(part.writer)(demo, proteome, np.random.default_rng([seed, part.number]))
    demo.write_manifest(manifest.name)
    return manifest


def _is_demo(manifest: Path) -> bool:
    try:
        return tomllib.loads(manifest.read_text("utf-8")).get("simulated") is True
    except ValueError:
        return False
