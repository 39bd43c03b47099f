"""The steps of a basis in plain NumPy, year by year. Rates have a row per age, from age 0."""
import numpy as np


def q_of(m):
    return -np.expm1(-m)


def m_of(q):
    with np.errstate(divide="ignore"):
        return -np.log1p(-np.minimum(q, 1))


def from_age_0(rows, first_age):
    """Rows of a reply, where null is certain death, under NaN for the younger ages."""
    rates = np.array(rows, dtype=float)
    rates[np.isnan(rates)] = np.inf
    return np.vstack([np.full((first_age, rates.shape[1]), np.nan), rates])


def extend_young(m, first_age):
    ages = np.arange(first_age, first_age + 10)
    slope, intercept = np.polyfit(ages, np.log(m[ages]), 1)
    return np.vstack([np.exp(intercept + slope * np.arange(first_age)[:, None]), m[first_age:]])


def kannisto(m, window=(80, 95), max_age=120):
    ages = np.arange(window[0], window[1] + 1)
    slope, intercept = np.polyfit(ages, np.log(m[ages] / (1 - m[ages])), 1)
    above = 1 / (1 + np.exp(-intercept - slope * np.arange(window[1] + 1, max_age)[:, None]))
    return np.vstack([m[:window[1] + 1], above, np.full((1, m.shape[1]), np.inf)])


def carry(table_q, m, first_age, limiting_age, rise=0, top_ages=1):
    """The table's q in the first year of `m`, carried on by the improvements of `m`."""
    top = len(m) - 1
    ages = np.arange(len(table_q))
    q = np.tile(table_q[:, None], m.shape[1])
    for k in range(1, m.shape[1]):
        own = 1 - q_of(m[:, k]) / q_of(m[:, k - 1])
        limit = limiting_age + rise * k
        tapered = own[-top_ages:].mean() * np.maximum(limit - ages, 0) / (limit - top)
        improvement = np.where(ages > top, tapered, own[np.clip(ages, first_age, top)])
        q[:, k] = np.where(table_q < 1, q[:, k - 1] * (1 - improvement), 1)
    return m_of(q)


def raise_trend(rates, share):
    """Raises the improvements after the first year, at the ages with a finite rate below 1."""
    raised = rates.copy()
    living = rates[:, 0] < 1
    for k in range(1, rates.shape[1]):
        improvement = 1 - rates[living, k] / rates[living, k - 1]
        raised[living, k] = raised[living, k - 1] * (1 - (1 + share) * improvement)
    return raised


def forces(m, age, column, kind):
    ages = np.arange(age, len(m))
    return m[ages, column + (ages - age if kind == "cohort" else 0)]


def survival(m, age, column, kind):
    """kp for k = 0, 1, ..."""
    return np.exp(-np.concatenate([[0], np.cumsum(forces(m, age, column, kind))]))


def life_expectancy(m, age, column, kind, exact=False):
    alive = survival(m, age, column, kind)
    if exact:
        return np.sum(-np.diff(alive) / forces(m, age, column, kind))
    return 0.5 + alive[1:].sum()


def annuity(m, age, column, kind, spot_rates):
    alive = survival(m, age, column, kind)
    discount = [1] + [(1 + rate) ** -term for term, rate in enumerate(spot_rates, 1)]
    while len(discount) < len(alive):
        discount.append(discount[-1] ** 2 / discount[-2])
    return alive @ discount[:len(alive)]
