"""Fixtures for all HTTP tests. One daemon serves those that need no settings of their own."""
from functools import cache

import pytest

from harness.client import Client
from harness.contract import check_exchange
from harness.daemon import Daemon
from harness.population import dataset_csv
from harness.shared import hmd_files

Client.observers.append(check_exchange)


@pytest.fixture(scope="session")
def daemon(tmp_path_factory):
    with Daemon(tmp_path_factory.mktemp("daemon")) as running:
        yield running


@pytest.fixture(scope="session")
def api(daemon):
    return daemon.client


@pytest.fixture(scope="session")
def dataset(api):
    """The id of a synthetic population: both sexes, ages 0-100, 1970-2019."""
    return api.create("/v1/datasets", data=dataset_csv())["id"]


@pytest.fixture(scope="session")
def fit(api, dataset):
    """The id of its Lee-Carter fit on ages 20-99."""
    request = {"dataset": dataset, "model": "lee_carter", "ages": [20, 99]}
    return api.create("/v1/fits", request)["id"]


@pytest.fixture(scope="session")
def hmd(api):
    """hmd("NLD") is the id of that population. It skips the test without the outside data."""
    return cache(lambda country: api.create("/v1/datasets", files=hmd_files(country))["id"])
