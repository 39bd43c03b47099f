import subprocess

import pytest


def pytest_addoption(parser):
    parser.addoption("--kills", type=int, default=200, help="how often the daemon is killed")
    parser.addoption("--per-stack", type=int, default=2,
                     help="how many allocations of one call stack fail; 0 is all of them")
    parser.addoption("--entries", default="", help="the catalogue's entries to sweep, by name")


@pytest.fixture
def small_disk(tmp_path):
    """A file system of 96 MB. `make test-faults` gives the tests mounts of their own."""
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=96m", "small", tmp_path]).returncode:
        pytest.skip("a full disk needs the right to mount")
    yield tmp_path
    subprocess.run(["umount", "--lazy", tmp_path], check=True)
