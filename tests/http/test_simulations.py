"""Stored quantiles against NumPy on the single paths and against closed forms, and their views."""
import csv
import io

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm

from harness import basis_steps as steps
from harness.daemon import Daemon
from harness.population import dataset_csv

LEVELS = [0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995]


def simulate(api, basis, **more):
    return "/v1/simulations/" + api.create("/v1/simulations", {"basis": basis, **more})["id"]


def values(api, path):
    return np.array(api.get(path)["values"], dtype=float)


@pytest.fixture(scope="module")
def simulation(api, fit):
    return simulate(api, {"fit": fit}, scenarios=37, seed=5, ages=[88, 90], to_year=2023,
                    discount=0.02)


@pytest.fixture(scope="module")
def paths(api, fit):
    """m of the same scenarios from 2019 on, by a simulation with other ages and years."""
    wider = simulate(api, {"fit": fit}, scenarios=40, seed=5, sexes=["female"], ages=[88, 120],
                     from_year=2019, to_year=2056, quantiles=[0.5])
    return [steps.from_age_0(path["values"], 88)
            for path in api.get(f"{wider}/paths?scenarios=0-36")["paths"]]


FIGURES = {
    "rates?measure=m": lambda m, x, t: m[x, t],
    "rates?measure=q": lambda m, x, t: steps.q_of(m[x, t]),
    "improvements?measure=m": lambda m, x, t: 1 - m[x, t] / m[x, t - 1],
    "improvements?measure=q": lambda m, x, t: 1 - steps.q_of(m[x, t]) / steps.q_of(m[x, t - 1]),
    "life-expectancy?kind=cohort": lambda m, x, t: steps.life_expectancy(m, x, t, "cohort"),
    "life-expectancy?kind=period": lambda m, x, t: steps.life_expectancy(m, x, t, "period"),
    "annuities?kind=cohort": lambda m, x, t: steps.annuity(m, x, t, "cohort", [0.02]),
    "annuities?kind=period": lambda m, x, t: steps.annuity(m, x, t, "period", [0.02]),
}


@pytest.mark.parametrize("view", FIGURES)
def test_quantiles_and_paths_of_each_figure(api, simulation, paths, view):
    expected = [[[FIGURES[view](m, x, t) for t in range(1, 5)] for x in (88, 89, 90)]
                for m in paths]
    for level in LEVELS:
        assert_allclose(values(api, f"{simulation}/{view}&sex=female&quantile={level}"),
                        np.quantile(expected, level, axis=0), rtol=1e-10)
    figure = view.replace("-", "_").replace("?", "&")
    reply = api.get(f"{simulation}/paths?figure={figure}&sex=female&scenarios=0-36")
    assert_allclose([path["values"] for path in reply["paths"]], expected, rtol=1e-10)


@pytest.mark.parametrize("figure", ["rates", "improvements", "life_expectancy", "annuities"])
def test_a_figure_is_the_same_on_its_own(api, fit, simulation, figure):
    alone = simulate(api, {"fit": fit}, scenarios=37, seed=5, ages=[88, 90], to_year=2023,
                     discount=0.02, figures=figure)
    for view in (f"{view}&sex=male&quantile=0.25" for view in FIGURES):
        if view.startswith(figure.replace("_", "-")):
            assert api.get(f"{alone}/{view}") == api.get(f"{simulation}/{view}")
        else:
            assert "left out" in api.request("GET", f"{alone}/{view}").json["detail"]


def test_central_is_the_life_table(api, fit, simulation):
    table = api.result("/v1/life-tables", {"basis": {"fit": fit}, "ages": [88, 90],
                                           "years": [2020, 2023], "discount": 0.02})["male"]
    for view, field in [("rates", "m"), ("life-expectancy", "life_expectancy"),
                        ("annuities", "annuity")]:
        assert api.get(f"{simulation}/{view}?sex=male&quantile=central")["values"] == table[field]


def test_lee_carter_quantiles_are_lognormal(api, fit):
    fitted = api.get(f"/v1/fits/{fit}")["result"]["male"]
    parameters, walk = fitted["parameters"], fitted["dynamics"]["period"][0]
    beta, n = parameters["beta"][0][45], 20000
    mean = parameters["alpha"][45] + beta * (parameters["kappa"][0][-1] + 10 * walk["drift"])
    route = simulate(api, {"fit": fit}, scenarios=n, sexes=["male"], ages=65, to_year=2029)
    for level in LEVELS:
        m = values(api, f"{route}/rates?years=2029&quantile={level}")[0, 0]
        z = (np.log(m) - mean) / (beta * walk["sigma"] * np.sqrt(10))
        assert abs(norm.cdf(z) - level) < 4 * np.sqrt(level * (1 - level) / n)


@pytest.mark.parametrize("uncertainty", [
    "dynamics", {"method": "bootstrap", "refits": 50},
    {"method": "bootstrap", "refits": 50, "resampling": "residual"}])
def test_parameter_uncertainty_widens_the_band(api, fit, uncertainty):
    def width(basis):
        route = simulate(api, basis, scenarios=2000, sexes=["male"], ages=90, from_year=2100,
                         to_year=2100)
        low, high = (values(api, f"{route}/rates?quantile={level}") for level in (0.05, 0.95))
        paths = api.get(f"{route}/paths?scenarios=0-999")["paths"]
        assert np.mean([low < path["values"] < high for path in paths]) == pytest.approx(0.9, 0.03)
        return np.log(high / low)
    assert width({"fit": fit, "parameter_uncertainty": uncertainty}) > width({"fit": fit})


def test_result_sums_up_the_views(api, simulation):
    summary = api.get(simulation)["result"]["male"]["period_annuity"]
    view = f"{simulation}/annuities?sex=male&kind=period&ages=88&years=2023"
    assert summary["central"] == values(api, view)[0, 0]
    assert summary["quantiles"][1] == {"level": 0.05,
                                       "value": values(api, f"{view}&quantile=0.05")[0, 0]}
    rows = list(csv.reader(io.StringIO(api.request("GET", f"{simulation}?format=csv").text)))
    assert ["male", "period_annuity", "88", "2023", "central", repr(summary["central"])] in rows


def test_paths_as_csv(api, simulation):
    view = f"{simulation}/paths?sex=male&scenarios=15-16&ages=89-90&years=2022-2023"
    rows = list(csv.reader(io.StringIO(api.request("GET", f"{view}&format=csv").text)))
    assert rows[0] == ["scenario", "age", "2022", "2023"] and len(rows) == 5
    assert list(map(float, rows[4])) == [16, 90, *api.get(view)["paths"][1]["values"][1]]


@pytest.mark.parametrize("quantile", ["central", "0.05"])
def test_exported_table_holds_the_rates(api, fit, quantile):
    route = simulate(api, {"fit": fit}, scenarios=50, ages=[90, 120], to_year=2050)
    table = api.create("/v1/tables", api.get(f"{route}/table?quantile={quantile}"))["id"]
    job = api.create("/v1/life-tables", {"basis": {"table": table}, "years": 2020})
    m = steps.from_age_0(api.get(f"{route}/rates?sex=male&quantile={quantile}")["values"], 90)
    assert job["warnings"] == []
    assert job["result"]["male"]["life_expectancy"][0][0] == pytest.approx(
        steps.life_expectancy(m, 90, 0, "cohort"), rel=1e-13)


@pytest.mark.parametrize("view, words", [
    ("rates?sex=male&quantile=0.1", "0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995, and central"),
    ("annuities?sex=male&quantile=median", "and central"),
    ("rates?sex=male&years=2030", "2020-2023"),
    ("life-expectancy", "more than one sex"),
    ("paths?sex=male&scenarios=37", "numbered 0-36"),
    ("paths?sex=male&kind=period", "has no kind"),
    ("table?quantile=0.5", "up to age 119"),
])
def test_views_refuse(api, simulation, view, words):
    reply = api.request("GET", f"{simulation}/{view}")
    assert 400 <= reply.status < 500 and words in reply.json["detail"], reply.text


def test_requests_refused_at_the_post(api, fit, dataset):
    for change, words in [({"basis": {"dataset": dataset}}, "only a central scenario"),
                          ({"to_year": 2019}, "starts in 2020"),
                          ({"to_year": 2400}, "limit"),
                          ({"scenarios": 10 ** 8}, "limit"),
                          ({"quantiles": []}, "1 to 32"),
                          ({"quantiles": [95]}, "outside 0 to 1"),
                          ({"ages": [65, 125]}, "ends at age 120")]:
        reply = api.post("/v1/simulations", {"basis": {"fit": fit}, **change})
        assert 400 <= reply.status < 500 and words in reply.json["detail"], reply.text


def test_any_number_of_workers_gives_the_same_bits(tmp_path_factory):
    replies = []
    for workers in (1, 2, 5):
        with Daemon(tmp_path_factory.mktemp("workers"), "--workers", workers) as daemon:
            api = daemon.client
            data = api.create("/v1/datasets", data=dataset_csv(ages=(70, 95)))["id"]
            route = simulate(api, {"fit": {"dataset": data, "model": "lee_carter"}},
                             scenarios=2100, to_year=2024, discount=0.02)
            replies.append([api.request("GET", f"{route}/{view}&sex=male&quantile=0.95").body
                            for view in FIGURES])
    assert replies[0] == replies[1] == replies[2]
