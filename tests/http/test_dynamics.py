"""A fit's `dynamics`: how it is read and echoed, and what it does to the projection."""
import numpy as np
import pytest
from pytest import approx

WINDOW = {"ages": [60, 89], "years": [1980, 2019]}


def log_rates(api, fit, sex, years):
    request = {"basis": {"fit": fit["id"]}, "sexes": [sex], "kind": "period",
               "ages": WINDOW["ages"], "years": years}
    return np.log(api.result("/v1/life-tables", request)[sex]["m"])


def test_the_default_is_a_walk_correlated_over_terms_and_sexes(api, dataset):
    fit = api.create("/v1/fits", {"dataset": dataset, "model": "plat", **WINDOW})
    assert fit["request"]["dynamics"] == {
        "period": {"process": "random_walk"},
        "cohort": {"process": "ar1", "if_explosive": "project"},
        "trend_years": [1980, 2019], "correlate_sexes": True}
    result = fit["result"]
    steps = np.diff(result["male"]["parameters"]["kappa"] + result["female"]["parameters"]["kappa"])
    processes = result["male"]["dynamics"]["period"] + result["female"]["dynamics"]["period"]
    assert [each["drift"] for each in processes] == approx(steps.mean(axis=1))
    assert [each["sigma"] for each in processes] == approx(steps.std(axis=1, ddof=1))
    correlation = [each["correlation"]["male"] + each["correlation"]["female"]
                   for each in processes]
    assert np.array(correlation) == approx(np.corrcoef(steps))


def test_the_projection_follows_the_window_the_gaps_and_the_cohort_process(api, dataset):
    fit = api.create("/v1/fits", {
        "dataset": dataset, "model": "apc", "sexes": ["male"], **WINDOW,
        "exclude_years": [2010, 2018, 2019], "dynamics": {"trend_years": [2000, 2019]}})
    parameters, dynamics = (fit["result"]["male"][key] for key in ("parameters", "dynamics"))
    kappa, gamma = (np.array(each, float) for each in (parameters["kappa"][0], parameters["gamma"]))
    drift = (kappa[37] - kappa[20]) / 17
    supplied = {each["year"]: each["value"] for each in dynamics["period"][0]["supplied"]}
    assert supplied == approx({2010: (kappa[29] + kappa[31]) / 2, 2018: kappa[37] + drift,
                               2019: kappa[37] + 2 * drift})

    known = gamma[~np.isnan(gamma)]
    phi = known[1:] @ known[:-1] / (known[:-1] @ known[:-1])
    future = np.concatenate([np.zeros(3), known, known[-1] * phi ** np.arange(1, 30)])
    cohorts = 2030 - np.arange(60, 90) - (1980 - 89)
    expected = parameters["alpha"] + kappa[37] + 13 * drift + future[cohorts]
    assert log_rates(api, fit, "male", [2030, 2030])[:, 0] == approx(expected, rel=1e-10)


@pytest.mark.parametrize("dynamics", [
    "arima",
    ["random_walk", {"order": [1, 0, 1]}],
    {"period": {"process": "var1", "structure": "full", "if_explosive": "damp"}, "cohort": "zero"},
    {"cohort": {"process": "arima", "order": [1, 1, 0]}, "last_cohort": 1945,
     "correlate_sexes": False},
])
def test_every_form_is_echoed_so_that_it_gives_the_same_result(api, dataset, dynamics):
    fit = api.create("/v1/fits", {"dataset": dataset, "model": "plat", "dynamics": dynamics,
                                  **WINDOW})
    again = api.create("/v1/fits", fit["request"])
    assert (again["request"], again["result"]) == (fit["request"], fit["result"])
    assert np.isfinite(log_rates(api, fit, "female", [1980, 2060])).all()


@pytest.mark.parametrize("dynamics, pointer, words", [
    ({"period": "random_wlak"}, "/period/process", '"random_walk"'),
    ({"perod": "arima"}, "/perod", '"period"'),
    ({"period": ["ar1", "ar1"]}, "/period", "1 period term"),
    ({"period": [None]}, "/period/0/process", "required"),
    ({"period": "zero"}, "/period", "random_walk, arima"),
    ({"period": {"process": "ar1", "order": [1, 0, 0]}}, "/period/order", "only an arima"),
    ({"period": {"order": [1, 1]}}, "/period/order", "[p, d, q]"),
    ({"period": {"order": [1, 3, 0]}}, "/period/order/1", "2"),
    ({"period": {"order": [1, None, 0]}}, "/period/order/1", "expected"),
    ({"period": {"order": [3, 1, 3]}, "trend_years": [2015, 2019]}, "/trend_years", "at least 9"),
    ({"trend_years": [1970, 2019]}, "/trend_years", "1980-2019"),
    ({"cohort": "ar1"}, "/cohort", "no cohort term"),
    ({"last_cohort": 1945}, "/last_cohort", "no cohort term"),
    ({"spread": "var1"}, "/spread", "no spread term"),
])
def test_bad_dynamics_are_refused_at_the_post(api, dataset, dynamics, pointer, words):
    reply = api.post("/v1/fits", {"dataset": dataset, "dynamics": dynamics, **WINDOW})
    assert reply.status == 422
    fault = reply.json["errors"][0]
    assert fault["pointer"] == "/dynamics" + pointer and words in fault["message"]


OPTIONS = {"trend_years": [2000, 2019], "correlate_sexes": False, "last_cohort": 1945}


@pytest.mark.parametrize("spelling", [
    OPTIONS,
    OPTIONS | {"dynamics": "random_walk"},
    OPTIONS | {"dynamics": OPTIONS},
    {"dynamics": {"period": {"process": "random_walk", **OPTIONS}}},
])
def test_options_may_stand_beside_the_dynamics_or_in_the_process(api, dataset, spelling):
    fit = api.create("/v1/fits", {"dataset": dataset, "model": "apc", **WINDOW, **spelling})
    assert OPTIONS.items() <= fit["request"]["dynamics"].items()
    assert not OPTIONS.keys() & fit["request"].keys()
    kappa, = fit["result"]["male"]["parameters"]["kappa"]
    walk, = fit["result"]["male"]["dynamics"]["period"]
    assert walk["drift"] == approx((kappa[39] - kappa[20]) / 19)
    assert walk["correlation"]["female"] == [0]
