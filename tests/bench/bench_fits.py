"""Fits of the age-period-cohort family beside R's gnm, and the bootstrap.

gnm's time is the fit alone, on cells in memory. Ours is the job's own `run_ms`, which also reads
the dataset and makes the diagnostics and the dynamics. The time over HTTP stands beside it.
"""
import statistics
import tempfile

import numpy as np

from harness.apc import PRESETS, observed_cells
from harness.shared import hmd_files

PEER_SECONDS = 3
REPEATS = 101


def run_peer(bench, api, request, seconds=PEER_SECONDS):
    deaths, exposure = observed_cells(api, request)
    age, year = np.indices(deaths.shape)
    columns = [age + request["ages"][0], year + request["years"][0], deaths, exposure]
    with tempfile.NamedTemporaryFile() as file:
        np.savetxt(file.name, np.column_stack([column.ravel() for column in columns]),
                   delimiter=",", header="age,year,deaths,exposure", comments="")
        return bench.r("apc.R", file.name, request["model"], seconds)


def time_fit(bench, api, request):
    """The result for men, the seconds of the run, and those over HTTP."""
    jobs = [api.create("/v1/fits", request) for _ in range(REPEATS)]
    return (jobs[0]["result"]["male"],
            statistics.median(job["timing"]["run_ms"] for job in jobs) / 1000,
            bench.job_seconds(api, "/v1/fits", request, repeats=REPEATS))


def beside(timed, peer):
    result, ours, over_http = timed
    assert peer["converged"] and result["converged"], peer
    assert abs(result["deviance"] - peer["deviance"]) < 0.01, peer
    assert result["n_parameters"] == peer["rank"], peer
    return (f"{ours * 1000:.2f} ms against {peer['seconds']:.3g} s: "
            f"{peer['seconds'] / ours:,.0f} times "
            f"({over_http * 1000:.1f} ms over HTTP: {peer['seconds'] / over_http:,.0f} times)")


def compare(bench, api, work, request, factor):
    timed, peer = time_fit(bench, api, request), run_peer(bench, api, request)
    bench.record(work, beside(timed, peer), f"{factor} times gnm",
                 peer["seconds"] / timed[1] >= factor)
    return timed


def run(bench):
    with bench.daemon("--workers", "2") as daemon:
        api = daemon.client
        england, netherlands = (api.create("/v1/datasets", files=hmd_files(country))["id"]
                                for country in ("GBRTENW", "NLD"))
        large = {"dataset": england, "model": "lee_carter", "sexes": ["male"], "ages": [0, 100],
                 "years": [1961, 2011]}
        timed = compare(bench, api, "Lee-Carter fit, 101 × 51", large, 500)
        plain = run_peer(bench, api, large | {"model": "plain_lee_carter"})
        bench.note("the same beside gnm without `eliminate` and a start", beside(timed, plain))
        for model in PRESETS:
            request = {"dataset": netherlands, "model": model, "sexes": ["male"], "ages": [40, 98],
                       "years": [1950, 2008]} | ({"x_c": 110} if model == "m8" else {})
            compare(bench, api, f"{model} fit, 59 × 59", request, 50)
        for resampling in ("poisson", "residual"):
            request = large | {"bootstrap": {"refits": 5000, "resampling": resampling}}
            bench.under(f"5,000 bootstrap refits of Lee-Carter, 101 × 51, {resampling}",
                        bench.job_seconds(api, "/v1/fits", request, repeats=3), 2)
