import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

import thaledb
from tests.support import Lab, serving
from thaledb.demo import write_demo
from thaledb.store import open_store

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")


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
    # Real data takes longest, so it starts first, and the processes end together.
    items.sort(key=lambda item: item.path.parent.name != "real")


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
    lab = Lab(tmp_path_factory.mktemp("demo"))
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
