import gc
import os
import shutil
import subprocess

import pytest
from filelock import FileLock
from hypothesis import settings

import gridrel
from tests.places import PUBLIC_DATA, ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

if os.environ.get("PYTEST_XDIST_WORKER"):
    # The workers already fill the cores; threads inside each would only spin against one another.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", POLARS_MAX_THREADS="1")

# As the command does: with so many libraries loaded, the collector's usual pace costs a fifteenth of the run.
gc.set_threshold(200_000)
# A full collection after every drawing of a page is a sixth of a short-lived server's time.
os.environ["STREAMLIT_RUNNER_POST_SCRIPT_GC"] = "false"

SLOW_FIXTURES = {"demo_path", "ercot_path", "public_data"}


@pytest.hookimpl(tryfirst=True)  # before -m chooses the tests
def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def examples():
    return ROOT / "tests" / "examples"


@pytest.fixture(scope="session")
def public_data():
    """Third-party data, read in place. It may be absent on a developer's machine, never in CI."""
    if not PUBLIC_DATA.is_dir():
        reason = f"the public test data is not at {PUBLIC_DATA}; set GRIDREL_TEST_DATA"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return PUBLIC_DATA


@pytest.fixture(scope="session")
def run_program():
    """run_program("pdftotext", ...) gives its output. The program may be absent, but never in CI."""

    def run(name, *arguments):
        if shutil.which(name) is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not on PATH")
        done = subprocess.run([name, *map(str, arguments)], capture_output=True, check=True, timeout=300)
        return done.stdout.decode()

    return run


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """Build a folder once for all test processes."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base

    def build(name, fill):
        folder, done = base / name, base / f"{name}.done"
        with FileLock(base / f"{name}.lock"):
            if not done.exists():
                shutil.rmtree(folder, ignore_errors=True)
                fill(folder)
                done.touch()
        return folder

    return build


@pytest.fixture(scope="session")
def ercot_path(built_once, public_data):
    """A workspace of ERCOT's reports, shared by all tests: copy it before changing it."""
    reports = public_data / "ercot" / "unplanned"
    return built_once("ercot", lambda folder: gridrel.Workspace(folder).load(reports))


@pytest.fixture(scope="session")
def demo_path(built_once):
    """The demo workspace, shared by all tests: copy it before changing it."""
    from gridrel.demo.build import build_demo

    return built_once("demo", build_demo)


@pytest.fixture(scope="session")
def make_workspace(tmp_path_factory):
    """make_workspace(settings="...", events="csv text", assets="csv text", ...) loads them in order."""

    def make(settings='timezone = "UTC"', **tables):
        folder = tmp_path_factory.mktemp("workspace")
        (folder / "gridrel.toml").write_text(settings, encoding="utf-8")
        workspace = gridrel.Workspace(folder)
        for name, text in tables.items():
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
        if tables:
            workspace.load(*(folder / f"{name}.csv" for name in tables))
        return workspace

    return make


@pytest.fixture
def cli():
    """cli("availability", "-w", folder) runs a command in this process: exit_code, stdout, stderr."""
    from typer.testing import CliRunner

    from gridrel.cli.app import app

    return lambda *arguments: CliRunner().invoke(app, [str(a) for a in arguments], catch_exceptions=False)
