"""Valuations, run-offs and the sensitivity map, each timed as a whole job."""
import numpy as np

from bench.peers import valuation_numpy
from harness.members import VALUATION_DATE, members_csv
from harness.population import dataset_csv

SCENARIOS = 10000
AGES = np.arange(18, 101)
TERMS = {"valuation_date": VALUATION_DATE, "discount": 0.025}
MONTHLY = {"payments": {"frequency": 12}}


def prepare(api):
    """A fit, and the request that values one member of each sex and age on it."""
    dataset = api.create("/v1/datasets", data=dataset_csv())["id"]
    fit = api.create("/v1/fits", {"dataset": dataset, "model": "lee_carter"})
    members = [{"sex": sex, "age": int(age), "pension": 10000, "retirement_age": 67}
               for sex in ("male", "female") for age in AGES]
    portfolio = api.create("/v1/portfolios", {"members": members})["id"]
    return fit["result"], TERMS | {"portfolio": portfolio, "basis": {"fit": fit["id"]}}


def against_numpy(bench, api, fit, request, seconds):
    def peer():
        return valuation_numpy.value(fit, AGES, 10000, 67, int(VALUATION_DATE[:4]),
                                     TERMS["discount"], SCENARIOS)

    ours, theirs = api.result("/v1/valuations", request)["risk"], peer()
    measure = ours["measures"][0]
    assert abs(theirs["median"][0] - ours["median"]) < 6 * ours["median_standard_error"]
    assert abs(theirs["var"][0][0] - measure["var"]) < 6 * measure["var_standard_error"]
    bench.times_faster("valuation, ages 18-100, both sexes, 10,000 scenarios", seconds, "NumPy",
                       bench.seconds(peer), 3)


def with_members(api, request, count):
    portfolio = api.create("/v1/portfolios", data=members_csv(count))["id"]
    return request | MONTHLY | {"portfolio": portfolio}


def run(bench):
    simulated = {"scenarios": SCENARIOS}
    with bench.daemon("--workers", 1) as daemon:
        _, request = prepare(daemon.client)
        alone = bench.job_seconds(daemon.client, "/v1/valuations", request | simulated, 11)
    with bench.daemon("--workers", 2) as daemon:
        api = daemon.client
        fit, request = prepare(api)
        seconds = bench.job_seconds(api, "/v1/valuations", request | simulated, 11)
        against_numpy(bench, api, fit, request | simulated, seconds)
        bench.times_faster("the same on two workers", seconds, "one worker", alone, 1.7)

        large = with_members(api, request, 1000000) | simulated
        bench.under("the same for 1,000,000 members, 60% with spouses, paid monthly",
                    bench.job_seconds(api, "/v1/valuations", large), 1)

        fund = with_members(api, request, 150000)
        bench.under("10,000 run-offs of 150,000 members, 60% with spouses", bench.job_seconds(
            api, "/v1/valuations", fund | simulated | {"individual_risk": True}, 1), 30)

        for name, central in [("166 members", request), ("150,000 members", fund)]:
            ratio = (bench.job_seconds(api, "/v1/sensitivities", central, 11)
                     / bench.job_seconds(api, "/v1/valuations", central, 11))
            bench.under(f"the sensitivity map of {name}", ratio, 5, "central valuations")
