"""What /v1/fits refuses, warns of and fills in."""
import numpy as np
import pytest

from harness.apc import PRESETS, dataset_of

AGES, YEARS = [60, 69], [2000, 2011]


def small(api, change=None, size=4000.0):
    """A dataset of 10 ages and 12 years, after change(deaths, exposure)."""
    age, year = np.indices((10, 12))
    exposure = np.full(age.shape, size)
    deaths = np.random.default_rng(1).poisson(exposure * np.exp(-4 + 0.1 * age - 0.04 * year))
    if change:
        change(deaths, exposure)
    return api.create("/v1/datasets", data=dataset_of(AGES, YEARS, deaths, exposure))["id"]


def warnings_of(job):
    return {warning["code"]: warning["message"] for warning in job["warnings"]}


def clear(cells):
    def change(deaths, exposure):
        deaths[cells] = 0
    return change


@pytest.mark.parametrize("change, options, code, words", [
    (clear(np.s_[3, :]), {}, "unidentifiable", "male: there are no deaths at age 63"),
    (clear(np.s_[:, 2]), {}, "unidentifiable", "no deaths in 2002"),
    (clear(np.s_[3, 4]), {"estimator": "svd"}, "unidentifiable", "at age 63 in 2004"),
    (None, {"years": [2000, 2001]}, "unidentifiable", "too few years"),
    (None, {"exclude_years": list(range(2000, 2012))}, "unidentifiable", "window is empty"),
    (None, {"model": "apc", "clip_cohorts": 11}, "unidentifiable", "window is empty"),
    (None, {"model": "cbd_quadratic", "ages": [60, 61]}, "unidentifiable", "too few ages"),
    (None, {"terms": 5, "years": [2000, 2004]}, "unidentifiable", "too few years at age 60"),
    (None, {"model": "apc", "ages": 60, "clip_cohorts": 0}, "unidentifiable", "too few cells"),
    (None, {"model": "custom", "terms": ["constant", [2] * 10]}, "unidentifiable", "term 2"),
    (None, {"model": "custom", "terms": [[1, 2]]}, "invalid", "need 10 numbers"),
    (None, {"model": "custom", "terms": ["pivot"]}, "invalid", "cohort term alone"),
    (None, {"model": "custom", "terms": ["free"], "x_c": 90}, "unsupported", "no effect"),
    (None, {"match_deaths": True}, "unsupported", "no effect"),
    (None, {"estimator": "svd", "likelihood": "binomial"}, "unsupported", "least squares"),
    (None, {"exclude_years": [2000.5]}, "invalid", "whole years"),
    (None, {"ages": [50, 69]}, "invalid", "covers the ages 60-69"),
    (None, {"sexes": ["female"]}, "invalid", "no figures"),
    (None, {"model": "lee_cartr"}, "invalid", "lee_carter"),
    (None, {"model": "apc", "cohort_trend": "free"}, "unknown_field", "cohort_trend"),
    (None, {"bootstrap": 10 ** 8}, "limit", "limit"),
])
def test_refused_at_the_post(api, change, options, code, words):
    reply = api.post("/v1/fits", {"dataset": small(api, change)} | options)
    assert reply.status == 422
    assert code in reply.json["code"] and words in reply.text


def test_cells_that_fall_apart_are_refused(api):
    def checkerboard(deaths, exposure):
        odd = np.indices(deaths.shape).sum(axis=0) % 2 == 1
        deaths[odd] = exposure[odd] = 0
    problem = api.refused("/v1/fits", {"dataset": small(api, checkerboard), "model": "apc"})
    assert "cannot tell the model's terms apart" in str(problem)


def test_cells_without_weight_are_counted(api):
    def change(deaths, exposure):
        deaths[2, 2] = exposure[2, 2] = 0
        deaths[0, 11] = 0
    job = api.create("/v1/fits", {"dataset": small(api, change), "model": "apc", "clip_cohorts": 0})
    warnings, result = warnings_of(job), job["result"]["male"]
    assert warnings["missing_cells"].startswith("1 of")
    assert "1951" in warnings["cohort_without_deaths"]
    assert result["converged"] and result["n_observations"] == 118
    assert result["parameters"]["gamma"][-1] is None


@pytest.mark.parametrize("change, options, words", [
    (None, {"max_iterations": 1}, "max_iterations"),
    (clear(np.s_[0, 1:]), {}, "the likelihood"),
])
def test_a_fit_that_does_not_converge_says_why(api, change, options, words):
    job = api.create("/v1/fits", {"dataset": small(api, change)} | options)
    result = job["result"]["male"]
    assert not result["converged"] and words in result["reason"]
    assert result["reason"] in warnings_of(job)["not_converged"]
    assert "converge" in str(api.refused("/v1/life-tables", {"basis": {"fit": job["id"]}}))


def test_failed_refits_are_counted(api):
    def thin(deaths, exposure):
        deaths[:, 5] = 0
        deaths[4, 5] = 2
    request = {"dataset": small(api, thin), "model": "custom", "terms": ["constant"]}
    job = api.create("/v1/fits", request | {"bootstrap": 400})
    # A year's two deaths are redrawn as none with the probability exp(-2).
    failed = job["result"]["male"]["bootstrap"]["failed_refits"]
    assert failed == pytest.approx(400 * np.exp(-2), abs=25)
    assert warnings_of(job)["failed_refits"].startswith(f"{failed} of 400")
    assert "no deaths in 2005" in warnings_of(job)["failed_refits"]


def test_defaults_on_a_whole_national_file(api, hmd):
    job = api.create("/v1/fits", {"dataset": hmd("NLD")})
    request = job["request"]
    assert (request["ages"], request["years"]) == ([0, 100], [1950, 2019])
    assert request["sexes"] == ["male", "female"] and not job["warnings"]
    assert api.create("/v1/fits", {"dataset": hmd("NLD"), "model": "cbd"})["request"]["ages"] == [
        50, 100]
    with_open_age = api.create("/v1/fits", {"dataset": hmd("USA"), "ages": [60, 110]})
    assert "age 110" in warnings_of(with_open_age)["open_last_age"]


def test_every_preset_is_listed_with_its_defaults(api, dataset):
    listed = {item["name"]: item for item in api.get("/v1/models")["items"]}
    for model in PRESETS:
        request = api.create("/v1/fits", {"dataset": dataset, "model": model,
                                          "ages": [60, 75], "years": [2000, 2019]})["request"]
        defaults = {option["name"]: option["default"] for option in listed[model]["options"]
                    if option["default"] is not None}
        assert "kappa" in listed[model]["formula"]
        assert {"likelihood", "clip_cohorts"} <= defaults.keys()
        assert defaults.items() <= request.items()


@pytest.mark.parametrize("model", ["lee_carter", "li_lee", "heligman_pollard"])
def test_an_excluded_year_beyond_the_data_is_warned_of(api, dataset, model):
    request = {"dataset": dataset, "model": model, "sexes": ["male"], "ages": [0, 89],
               "years": [2005, 2019], "exclude_years": "2020,2019,2019"}
    if model == "li_lee":
        request["reference_dataset"] = dataset
    fit = api.create("/v1/fits", request)
    assert fit["request"]["exclude_years"] == [2019, 2020]
    assert fit["result"]["male"]["n_observations"] == 90 * 14
    unused, = (found for found in fit["warnings"] if found["code"] == "excluded_year_unused")
    assert "2020" in unused["message"]


def test_a_binomial_custom_model_has_the_logit_link(api, dataset):
    window = {"dataset": dataset, "sexes": ["male"], "ages": [60, 89]}
    custom = api.create("/v1/fits", window | {"model": "custom", "likelihood": "binomial",
                                              "alpha": False, "terms": ["constant", "linear"]})
    preset = api.result("/v1/fits", window | {"model": "cbd"})
    assert custom["request"]["link"] == "logit"
    assert custom["result"]["male"]["deviance"] == pytest.approx(preset["male"]["deviance"])
