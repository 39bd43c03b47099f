"""Records to exposures, and a graduation with its search against R's locfit."""
import tempfile

from harness.population import dataset_csv
from harness.records import random_records, records_csv


def bench_records(bench, api):
    body = records_csv(random_records(1_000_000)).encode()
    seconds = bench.seconds(lambda: api.create("/v1/datasets?study_end=2011-12-31", data=body), 3)
    bench.under("1,000,000 records to exposures", seconds, 2)


def bench_graduation(bench, api):
    cells = dataset_csv(ages=(30, 90), years=(1996, 2007), sexes=("male",), size=4000)
    request = {"dataset": api.create("/v1/datasets", data=cells)["id"], "model": "local_likelihood"}
    fit = api.create("/v1/fits", request)
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        file.write(cells)
        file.flush()
        peer = bench.r("locfit.R", file.name, *fit["request"]["bandwidth"])
    chosen = fit["result"]["male"]["smoothing"]
    assert (chosen["degree"], chosen["bandwidth"]) == (peer["degree"], peer["bandwidth"]), peer
    bench.times_faster("local likelihood, 61 ages × 12 years, 4 degrees × 14 bandwidths",
                       bench.job_seconds(api, "/v1/fits", request), "locfit", peer["seconds"], 10)


def run(bench):
    with bench.daemon() as daemon:
        bench_records(bench, daemon.client)
        bench_graduation(bench, daemon.client)
