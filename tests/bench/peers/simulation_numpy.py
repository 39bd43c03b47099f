"""What a simulation of a Lee-Carter fit stores, vectorised over ages and scenarios."""
import numpy as np

WINDOW = np.arange(80, 96)
MAX_AGE = 120


def closed_rates(alpha, beta, kappa, youngest):
    """m from `youngest` to MAX_AGE - 1, a row per age, with Kannisto's line above the window."""
    first = min(youngest, WINDOW[0])
    m = np.empty((MAX_AGE - first, len(kappa)))
    own, above = m[:WINDOW[-1] + 1 - first], m[WINDOW[-1] + 1 - first:]
    np.multiply.outer(beta[first:WINDOW[-1] + 1], kappa, out=own)
    own += alpha[first:WINDOW[-1] + 1, None]
    np.exp(own, out=own)
    logit = np.log(own[-len(WINDOW):] / (1 - own[-len(WINDOW):]))
    centred = WINDOW - WINDOW.mean()
    slope = centred @ logit / (centred @ centred)
    distance = np.arange(WINDOW[-1] + 1, MAX_AGE) - WINDOW.mean()
    above[:] = 1 / (1 + np.exp(-logit.mean(axis=0) - np.multiply.outer(distance, slope)))
    return m[youngest - first:]


def period_expectancy(survival):
    expectancy = np.full((MAX_AGE + 1, survival.shape[1]), 0.5)
    for age in range(MAX_AGE - 1, -1, -1):
        expectancy[age] = 0.5 + survival[age] * (expectancy[age + 1] + 0.5)
    return expectancy


def simulate(fit, n_years, n_scenarios, levels, rates_only):
    """Quantiles by name, each by level, age and year. The fit starts at age 0."""
    alpha, beta = np.array(fit["parameters"]["alpha"]), np.array(fit["parameters"]["beta"][0])
    walk, n_ages = fit["dynamics"]["period"][0], len(alpha)
    horizon = n_years if rates_only else n_years + MAX_AGE - 1
    random = np.random.default_rng(1)
    steps = random.normal(walk["drift"], walk["sigma"], (horizon + 1, n_scenarios))
    steps[0] = fit["parameters"]["kappa"][0][-1]
    kappa = np.cumsum(steps, axis=0)
    found = {}

    def rank(name, year, figure):
        surface = found.setdefault(name, np.empty((len(levels), n_ages, n_years)))
        surface[:, :, year - 1] = np.quantile(figure[:n_ages], levels, axis=1)

    cohort = np.full((MAX_AGE + 1, n_scenarios), 0.5)
    later = None
    for year in range(horizon, -1, -1):
        youngest = max(year - n_years, 0)
        m = closed_rates(alpha, beta, kappa[year], youngest)
        if 1 <= year <= n_years:
            rank("m", year, m)
        if rates_only:
            continue
        survival = np.exp(-m)
        cohort[youngest:-1] = 0.5 + survival * (cohort[youngest + 1:] + 0.5)
        if 1 <= year <= n_years:
            rank("cohort", year, cohort)
            rank("period", year, period_expectancy(survival))
        if year < n_years:
            rank("improvement_m", year + 1, 1 - later[0] / m)
            rank("improvement_q", year + 1, 1 - later[1] / (1 - survival))
        later = (m, 1 - survival) if year <= n_years else None
    return found
