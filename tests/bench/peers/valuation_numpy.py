"""A Lee-Carter valuation in NumPy: the same scenarios' worth of rates, closure, survival and risk.

Arrays are ages by scenarios and are updated in place, and only living cohorts are computed.
Members are single lives of whole ages, paid yearly in advance from 1 January.
"""
import numpy as np

MAX_AGE = 120
WINDOW = np.arange(80, 96)
LEVELS = [0.975, 0.995]


def draw_kappas(fit, first_year, n_years, scenarios):
    """By sex, the years from first_year on by the scenarios."""
    walks = [fit[sex]["dynamics"]["period"][0] for sex in ("male", "female")]
    rho = walks[0]["correlation"]["female"][0]
    gap = first_year - fit["male"]["parameters"]["years"][1]
    shocks = np.random.default_rng(1).standard_normal((2, gap + n_years - 1, scenarios))
    shocks[1] = rho * shocks[0] + np.sqrt(1 - rho ** 2) * shocks[1]
    return {sex: fit[sex]["parameters"]["kappa"][0][-1]
            + np.cumsum(walk["drift"] + walk["sigma"] * shock, axis=0)[gap - 1:]
            for sex, walk, shock in zip(("male", "female"), walks, shocks)}


def value_sex(alpha, beta, kappas, weights, youngest):
    """By age and scenario. `alpha` and `beta` are columns from age 0, `weights` is age by year."""
    to_line = np.linalg.pinv(np.vander(WINDOW, 2))
    closed_ages = np.vander(np.arange(WINDOW[-1] + 1, MAX_AGE), 2)
    m = np.empty((MAX_AGE, kappas.shape[1]))
    alive = np.ones((len(weights), kappas.shape[1]))
    values, scratch = weights[:, :1] * alive, np.empty_like(alive)
    for k, kappa in enumerate(kappas):
        fitted = slice(min(youngest + k, WINDOW[0]), WINDOW[-1] + 1)
        np.multiply(beta[fitted], kappa, out=m[fitted])
        m[fitted] += alpha[fitted]
        logits = m[WINDOW[0]:WINDOW[-1] + 1].copy()
        np.exp(m[fitted], out=m[fitted])
        logits -= np.log1p(-m[WINDOW[0]:WINDOW[-1] + 1])
        skipped = max(youngest + k - WINDOW[-1] - 1, 0)
        m[WINDOW[-1] + 1 + skipped:] = 1 / (1 + np.exp(-closed_ages[skipped:] @ (to_line @ logits)))
        n = min(len(weights), MAX_AGE - youngest - k)
        work = np.negative(m[youngest + k:youngest + k + n], out=scratch[:n])
        alive[:n] *= np.exp(work, out=work)
        values[:n] += np.multiply(alive[:n], weights[:n, k + 1:k + 2], out=work)
    return values


def value(fit, ages, pension, retirement_age, first_year, rate, scenarios):
    """The median and the risk of one member of each sex and age, in total and by part."""
    k = np.arange(MAX_AGE - ages[0] + 1)
    weights = pension * (ages[:, None] + k >= retirement_age) * (1 + rate) ** -k
    by_sex = []
    for sex, kappas in draw_kappas(fit, first_year, len(k) - 1, scenarios).items():
        parameters = fit[sex]["parameters"]
        alpha, beta = (np.array(column)[:, None]
                       for column in (parameters["alpha"], parameters["beta"][0]))
        by_sex.append(value_sex(alpha, beta, kappas, weights, ages[0]))
    by_age, retired = by_sex[0] + by_sex[1], ages >= retirement_age
    parts = np.vstack([by_age.sum(0), by_sex[0].sum(0), by_sex[1].sum(0), by_age[retired].sum(0),
                       by_age[~retired].sum(0), by_age])
    median, *quantiles = np.quantile(parts, [0.5] + LEVELS, axis=1)
    tails = [parts[:, parts[0] > quantile[0]].mean(1) for quantile in quantiles]
    return {"median": median, "var": quantiles - median, "tail": tails - median}
