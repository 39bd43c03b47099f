"""How many fits converge with the defaults: every population, sex and preset, on two windows."""
from collections import Counter
from itertools import product

from bench.bench_fits import run_peer
from harness.apc import PRESETS
from harness.shared import hmd_files, shared

WINDOWS = ([55, 89], [20, 95])
YEARS = 50


def request_of(dataset, model, ages):
    last = dataset["years"][1]
    return {"dataset": dataset["id"], "model": model, "ages": ages,
            "years": [last - YEARS + 1, last]}


def count_converged(bench, api, datasets):
    total, failures = 0, []
    for (country, dataset), model, ages in product(datasets.items(), PRESETS, WINDOWS):
        for sex, result in api.result("/v1/fits", request_of(dataset, model, ages)).items():
            total += 1
            if not result["converged"]:
                failures.append(f"{model}, {country} {sex}, ages {ages}: {result['reason']}")
    converged = total - len(failures)
    measured = "; ".join([f"{converged} of {total} ({converged / total:.1%})", *failures])
    bench.record(f"fits that converge, {len(datasets)} populations", measured, "at least 99%",
                 converged >= 0.99 * total)


def compare_maxima(bench, api, datasets):
    """The hardest preset, for men aged 55-89: does gnm find a higher maximum?"""
    counts = Counter()
    for dataset in datasets.values():
        request = request_of(dataset, "renshaw_haberman", WINDOWS[0])
        peer = run_peer(bench, api, request, seconds=0)
        lead = peer["deviance"] - api.result("/v1/fits", request)["male"]["deviance"]
        counts["the same" if abs(lead) < 0.01 else "lower" if lead > 0 else "higher"] += 1
    measured = ", ".join(f"{word} in {count}" for word, count in counts.most_common())
    bench.record("gnm's Renshaw-Haberman likelihood beside ours", measured, "never higher",
                 counts["higher"] == 0)


def run(bench):
    countries = sorted(path.name.split(".")[0] for path in shared("data/hmd").glob("*.Deaths_*"))
    with bench.daemon() as daemon:
        api = daemon.client
        datasets = {name: api.create("/v1/datasets", files=hmd_files(name)) for name in countries}
        count_converged(bench, api, datasets)
        compare_maxima(bench, api, datasets)
