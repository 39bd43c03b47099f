"""The age-period-cohort family in NumPy, for the tests and the benchmarks."""
import numpy as np

PRESETS = ["lee_carter", "lee_carter_cohort", "renshaw_haberman", "apc", "plat", "plat_full", "cbd",
           "cbd_quadratic", "m6", "m7", "m8"]


def floats(values):
    """An array with NaN for null."""
    return np.array(values, dtype=float)


def observed_cells(api, request, sex="male"):
    """The deaths and the exposure in a fit's window."""
    window = "sex={}&ages={}-{}&years={}-{}".format(sex, *request["ages"], *request["years"])
    return [floats(api.get(f"/v1/datasets/{request['dataset']}/{view}?{window}")["values"])
            for view in ("deaths", "exposure")]


def cohort_index(n_ages, n_years):
    age, year = np.indices((n_ages, n_years))
    return year - age + n_ages - 1


def eta_of(parameters):
    eta = floats(parameters["beta"]).T @ floats(parameters["kappa"])
    if "alpha" in parameters:
        eta += floats(parameters["alpha"])[:, None]
    if "gamma" in parameters:
        gamma = floats(parameters["gamma"])[cohort_index(*eta.shape)]
        eta += floats(parameters["beta_cohort"])[:, None] * gamma
    return eta


def rates_of(eta, link):
    return np.exp(eta) if link == "log" else np.log1p(np.exp(eta))


def dataset_of(ages, years, deaths, exposure, sex="male"):
    """A long CSV of one sex, from two surfaces."""
    lines = [f"{sex},{years[0] + t},{ages[0] + x},{deaths[x, t]},{exposure[x, t]}"
             for x, t in np.ndindex(deaths.shape)]
    return "\n".join(["sex,year,age,deaths,exposure", *lines]) + "\n"
