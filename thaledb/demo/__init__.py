"""Simulated sources in the real formats, with the truth that they were drawn from."""

import tomllib
from pathlib import Path

import numpy as np

from ..errors import ThaledbError
from .abundance import write_abundance_sources
from .composition import write_srm_sources
from .files import DemoFolder
from .n15 import write_n15_sources
from .proteome import simulate_proteome
from .reference import write_reference_sources
from .sec import write_sec_sources
from .spatial import write_spatial_sources
from .spectral import write_search_sources


def write_demo(folder: Path, seed: int = 1, scale: int = 1) -> Path:
    """Returns the manifest."""
    manifest = folder / "sources.toml"
    if manifest.exists() and not _is_demo(manifest):
        raise ThaledbError(
            f"{manifest} is not a demo's manifest, and was left as it is. Choose another folder."
        )
    # Each part has a stream of its own, so that adding a part changes none of the others.
    proteome = simulate_proteome(np.random.default_rng([seed, 0]), scale)
    demo = DemoFolder(folder)
    write_reference_sources(demo, proteome, np.random.default_rng([seed, 1]))
    write_abundance_sources(demo, proteome, np.random.default_rng([seed, 2]))
    write_sec_sources(demo, proteome, np.random.default_rng([seed, 3]))
    write_search_sources(demo, proteome, np.random.default_rng([seed, 4]))
    write_spatial_sources(demo, proteome, np.random.default_rng([seed, 5]))
    write_n15_sources(demo, proteome, np.random.default_rng([seed, 6]), n_proteins=120 * scale)
    write_srm_sources(demo, proteome, np.random.default_rng([seed, 7]))
    demo.write_manifest(manifest.name)
    return manifest


def _is_demo(manifest: Path) -> bool:
    try:
        return tomllib.loads(manifest.read_text("utf-8")).get("simulated") is True
    except ValueError:
        return False
