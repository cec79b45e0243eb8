import os
import shutil
import tempfile
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

from tests.support import PATIENCE
from wheelhouse.amounts import set_units
from wheelhouse.i18n import set_language
from wheelhouse.record import writer
from wheelhouse.sensors.can import adapter
from wheelhouse.service import monitor
from wheelhouse.tui import alert_line, connection, view

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture
def folder():
    """With a path short enough for Unix sockets."""
    path = Path(tempfile.mkdtemp(prefix="wh-"))
    yield path
    shutil.rmtree(path, ignore_errors=True)


@pytest.fixture(autouse=True)
def english():
    yield
    set_language("en")
    set_units("metric")


@pytest.fixture(autouse=True, scope="session")
def unhurried():
    """The product gives up on a slow disk, worker or monitor within seconds. A slow test machine is none of those."""
    monkeypatch = pytest.MonkeyPatch()
    monkeypatch.setattr(monitor, "_COMMAND_WAITS", PATIENCE)
    monkeypatch.setattr(monitor, "_LIMIT_PATIENCE", PATIENCE)
    monkeypatch.setattr(writer, "_STUCK", PATIENCE)
    monkeypatch.setattr(writer, "_CLOSING", PATIENCE)
    monkeypatch.setattr(adapter, "_BEHIND", PATIENCE)
    monkeypatch.setattr(connection, "STALE", PATIENCE)
    monkeypatch.setattr(alert_line, "TIME_TO_READ", 0)
    monkeypatch.setattr(view, "_NOTICE_SECONDS", PATIENCE)


def pytest_collection_modifyitems(items):
    """A long test starts first, so that the other workers get through the rest beside it."""
    items.sort(key=lambda item: not item.get_closest_marker("long"))
