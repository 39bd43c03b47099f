"""Seeded synthetic populations, so that most tests need no outside data."""
import numpy as np


def true_rates(sex, ages, years, seed=1):
    """m by age and year: a Makeham law, with a random walk that weighs most on the young."""
    age = np.arange(ages[0], ages[1] + 1)[:, None]
    n_years = years[1] - years[0] + 1
    shared, own = (np.random.default_rng([seed, part]).normal(size=n_years)
                   for part in (0, 1 + (sex == "female")))
    kappa = np.cumsum(-0.02 + 0.018 * shared + 0.01 * own)
    level = (0.0003 + 0.00002 * 1.104 ** np.minimum(age, 105)) * (0.65 if sex == "female" else 1)
    return level * np.exp((1.25 - age / 100) * (kappa - kappa.mean()))


def dataset_csv(ages=(0, 100), years=(1970, 2019), sexes=("male", "female"), size=50000, seed=1):
    """A long CSV of Poisson deaths, with `size` lives at each young age."""
    age = np.arange(ages[0], ages[1] + 1)
    exposure = np.round(size * np.exp(-(np.minimum(age, 104) / 86) ** 8), 2)
    lines = ["sex,year,age,deaths,exposure"]
    for sex in sexes:
        expected = true_rates(sex, ages, years, seed) * exposure[:, None]
        deaths = np.random.default_rng([seed, len(sex)]).poisson(expected)
        lines += [f"{sex},{years[0] + t},{age[x]},{deaths[x, t]},{exposure[x]}"
                  for t in range(deaths.shape[1]) for x in range(len(age))]
    return "\n".join(lines) + "\n"
