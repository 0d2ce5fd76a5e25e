import fcntl
import gc
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

import thaledb
from tests.sec.odd_lab import build_odd_lab
from tests.support import Lab, serving
from thaledb.demo import write_demo
from thaledb.store import open_store

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")

# As the command does. With all libraries imported, each collection takes long and finds next to nothing.
gc.set_threshold(1_000_000)

_SLOWEST_FIRST = (
    "tests/real/",
    "tests/test_",
    "tests/engine/",
    "tests/site/",
    "tests/n15/",
    "tests/sec/",
    "",
)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("THALEDB_FAIL_ON_SKIP"):
        report.outcome = "failed"
        report.longrepr = f"THALEDB_FAIL_ON_SKIP is set, and this test was skipped: {report.longrepr}"
    return report


def pytest_make_parametrize_id(val, argname):
    # Packed bytes hold the time, and each process that runs tests must give them the same names.
    return argname if isinstance(val, bytes) else None


def pytest_collection_modifyitems(items):
    # So that the processes end together.
    items.sort(key=lambda item: [item.nodeid.startswith(each) for each in _SLOWEST_FIRST].index(True))


@pytest.fixture
def lab(tmp_path):
    return Lab(tmp_path)


@pytest.fixture(scope="session")
def reference_data():
    if not (folder := os.environ.get("THALEDB_REFERENCE_DATA")):
        pytest.skip("THALEDB_REFERENCE_DATA is not set")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo's sources and store. Tests must not change them."""
    # The processes of one run of pytest share it, and the first to need it builds it.
    own = tmp_path_factory.getbasetemp()
    lab = Lab((own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "demo")
    with lab.folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (lab.store / "current").exists():
            thaledb.rebuild(write_demo(lab.folder), lab.store)
    with open_store(lab.store):  # which makes opening it again quick
        yield lab


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """A store small enough to work out by hand. Tests must not change it."""
    lab = Lab(tmp_path_factory.mktemp("small"))
    lab.add_small_sources()
    lab.rebuild()
    with open_store(lab.store):
        yield lab


@pytest.fixture(scope="session")
def odd_complexes(tmp_path_factory):
    """A store of SEC runs and known complexes with odd names. Tests must not change it."""
    return build_odd_lab(Lab(tmp_path_factory.mktemp("odd")))


@pytest.fixture
def built(small, tmp_path):
    """A copy of that store, to change."""
    return Lab(shutil.copytree(small.folder, tmp_path / "lab [1] é", symlinks=True))


@pytest.fixture(scope="session")
def site(small):
    with serving(small) as client:
        yield client


@pytest.fixture(scope="session")
def demo_site(demo):
    with serving(demo) as client:
        yield client
