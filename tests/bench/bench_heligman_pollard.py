"""130 years of nine-parameter fits to Swiss women, beside R's minpack.lm from the same starts."""
import tempfile

import numpy as np

from harness.shared import hmd_files

WORK = "Heligman-Pollard, 130 years"


def run(bench):
    with bench.daemon("--workers", "1") as daemon, tempfile.NamedTemporaryFile() as file:
        api = daemon.client
        dataset = api.create("/v1/datasets", files=hmd_files("CHE"))["id"]
        request = {"dataset": dataset, "model": "heligman_pollard", "form": "nine",
                   "sexes": ["female"], "ages": [0, 94], "years": [1876, 2005]}
        ours = bench.job_seconds(api, "/v1/fits", request)
        losses = np.array(api.result("/v1/fits", request)["female"]["loss"])
        view = f"/v1/datasets/{dataset}/rates?sex=female&ages=0-94&years=1876-2005&measure=q"
        np.savetxt(file.name, api.get(view)["values"], delimiter=",")
        peer = bench.r("heligman_pollard.R", file.name)
    bench.under(WORK, ours, 1)
    bench.times_faster(WORK + ", one worker", ours, "minpack.lm", peer["seconds"], 10)
    ratios = losses / peer["losses"]
    bench.record(WORK + ", loss over minpack.lm's",
                 f"{ratios.mean():.4f} on average, {ratios.max():.4f} at most",
                 "at most 1.001 in every year", ratios.max() <= 1.001)
