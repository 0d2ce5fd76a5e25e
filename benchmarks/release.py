"""The last release, from git's history, to time this version against."""

import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

from timing import median_seconds

RELEASE = "bef5c16"
ROOT = Path(__file__).parents[1]


def unpack_release(folder: Path) -> Path:
    packed = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if packed.returncode:
        sys.exit(f"git's history lacks the release {RELEASE}: run `git fetch --unshallow` in a clone.")
    folder.mkdir(parents=True)
    subprocess.run(["tar", "-x"], input=packed.stdout, cwd=folder, check=True)
    return folder


def thaledb_in(code: Path) -> list[str]:
    """Returns the command `thaledb` of the code in this folder. It keeps bytecode, as an installation has."""
    # -P, or the working folder's thaledb would come first.
    python = ["env", "-u", "PYTHONDONTWRITEBYTECODE", f"PYTHONPATH={code}", sys.executable, "-P"]
    found = subprocess.check_output([*python, "-c", "import thaledb; print(thaledb.__file__)"], text=True)
    if Path(found.strip()).parents[1].resolve() != code.resolve():
        sys.exit(f"Python takes thaledb from {found.strip()}, and not from {code}.")
    return [*python, "-m", "thaledb"]


def cold_rebuild_seconds(manifest: Path, folder: Path, repeats: int = 3) -> tuple[float, float]:
    """Times a rebuild into an empty store by this version and by the release. Ours is left in `store`."""

    def rebuild(command: list[str], store: Path) -> None:
        shutil.rmtree(store, ignore_errors=True)
        subprocess.run([*command, "rebuild", manifest, "--store", store], check=True, capture_output=True)

    rebuilds = (
        partial(rebuild, thaledb_in(ROOT), folder / "store"),
        partial(rebuild, thaledb_in(unpack_release(folder / "release")), folder / "release_store"),
    )
    for each in rebuilds:
        each()  # compiles the loops
    ours, theirs = median_seconds(*rebuilds, repeats=repeats)
    return ours, theirs
