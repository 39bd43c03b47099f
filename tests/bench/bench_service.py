"""How quickly a stored result is read while the daemon is busy."""
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from harness.client import Client, as_bytes
from harness.members import members_csv
from harness.population import dataset_csv
from harness.service import MEMBERS, cancel, job, start_long_job

READS = 1000
PAUSE = 0.002


def read_times(api, path, goes_on):
    """Milliseconds of each read, on one connection, for as long as goes_on(count) holds."""
    connection = api.connect()
    times = []
    while goes_on(len(times)):
        start = time.perf_counter()
        connection.request("GET", path)
        response = connection.getresponse()
        assert response.read() and response.status == 200
        times.append(1000 * (time.perf_counter() - start))
        time.sleep(PAUSE)
    connection.close()
    return times


def upload(url):
    """Sends a million members three times, from a process of its own. Returns their start."""
    body = as_bytes(members_csv(1000000))
    began = time.monotonic()
    for _ in range(3):
        Client(url).create("/v1/portfolios", data=body)
    return began


def times_during_uploads(daemon, path):
    moments = []
    with ProcessPoolExecutor(1) as pool:
        uploading = pool.submit(upload, daemon.url)

        def goes_on(_):
            moments.append(time.monotonic())
            return not uploading.done()
        times = read_times(daemon.client, path, goes_on)
        return [took for moment, took in zip(moments, times) if moment >= uploading.result()]


def run(bench):
    with bench.daemon("--workers", "2", "--max-scenarios", "10000000") as daemon:
        api = daemon.client
        dataset = api.create("/v1/datasets", data=dataset_csv())["id"]
        fit = api.create("/v1/fits", {"dataset": dataset, "model": "lee_carter"})["id"]
        path = f"/v1/fits/{fit}"
        request = {"portfolio": MEMBERS, "basis": {"fit": fit}, "valuation_date": "2026-12-31",
                   "discount": 0.02, "scenarios": 4000000}
        running = [start_long_job(api, request=request) for _ in range(2)]
        busy = read_times(api, path, lambda count: count < READS)
        uploading = times_during_uploads(daemon, path)
        for each in running:
            assert job(api, each)["status"] == "running"
            cancel(api, each)
    for work, times in [("both workers are busy", busy),
                        ("they are busy and 1,000,000 members are uploaded", uploading)]:
        bench.under(f"reading a stored fit while {work}, 99th percentile",
                    np.percentile(times, 99), 20, "ms")
