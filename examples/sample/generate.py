"""Writes the synthetic files of examples/data/ into the folder that is named.

The Lee-Carter parameters are those that the Danish Society of Actuaries published for Denmark,
1980-2009, in tables 13 to 16 of "Solvency 2: Longevity Stress and the Danish Longevity Benchmark"
(2012). The path of the index, the exposures, the deaths, the members, the records and the market
table are made up.
"""
import csv
import math
import random
import sys
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from statistics import NormalDist

YEARS = range(1996, 2026)
BIRTHS = 33000
N_MEMBERS = 1000
N_RECORDS = 2400
STUDY = date(2014, 1, 1), date(2025, 12, 31)
# The paper gives no correlation between the sexes; this one is our own choice.
CORRELATION = 0.7


@dataclass(frozen=True)
class RandomWalk:
    drift: float
    sigma: float
    kappa_2009: float


WALKS = {
    "female": RandomWalk(-1.8953, 4.0983, -35.1604),
    "male": RandomWalk(-1.9511, 2.4744, -35.4906),
}


def normal(rng: random.Random) -> float:
    """Made from random() alone, the one method whose sequence Python keeps between versions."""
    return NormalDist().inv_cdf(rng.random())


def poisson(rng: random.Random, mean: float) -> int:
    count, clock = 0, -math.log1p(-rng.random())
    while clock < mean:
        count, clock = count + 1, clock - math.log1p(-rng.random())
    return count


def population_rows(rng: random.Random) -> list[str]:
    with (Path(__file__).parent / "lee-carter-denmark.csv").open() as file:
        parameters = list(csv.DictReader(file))
    common = [normal(rng) for _ in YEARS]
    rows = ["sex,year,age,deaths,exposure"]
    for sex, walk in WALKS.items():
        kappa = walk.kappa_2009 + (YEARS[0] - 2009) * walk.drift
        for year, shock in zip(YEARS, common):
            alive = float(BIRTHS)
            for row in parameters:
                m = math.exp(float(row[f"alpha_{sex}"]) + float(row[f"beta_{sex}"]) * kappa)
                exposure = round(alive * -math.expm1(-m) / m, 1)
                rows.append(f"{sex},{year},{row['age']},{poisson(rng, m * exposure)},{exposure}")
                alive *= math.exp(-m)
            innovation = math.sqrt(CORRELATION) * shock + math.sqrt(1 - CORRELATION) * normal(rng)
            kappa += walk.drift + walk.sigma * innovation
    return rows


def member_row(rng: random.Random, number: int) -> str:
    def born(age: float) -> date:
        return date(YEARS[-1], 12, 31) - timedelta(days=round(365.25 * age))

    sex = "male" if rng.random() < 0.55 else "female"
    age = 25 + 35 * (rng.random() + rng.random())
    group = "managers" if rng.random() < 0.12 else "staff"
    accrued = min((age - 22) / 45, 1)
    typical = 42000 if group == "managers" else 18000
    pension = round(typical * accrued * math.exp(0.35 * normal(rng)) / 10) * 10
    spouse = ","
    if rng.random() < 0.6:
        gap = (-3 if sex == "male" else 3) + 2.5 * normal(rng)
        spouse = f"{born(max(age + gap, 20))},{pension * 6 // 10}"
    return f"{number},{sex},{born(age)},{pension},67,{group},{spouse}"


def market_force(sex: str, age: float, year: float) -> float:
    """A Makeham law in 2020, which improves by 1.5% a year."""
    level = {"female": 4.6e-6, "male": 7.6e-6}[sex]
    return (0.0003 + level * math.exp(0.113 * age)) * math.pow(0.985, year - 2020)


def market_rows() -> list[str]:
    rows = [f"{sex},{age},{market_force(sex, age + 0.5, 2020):.5g},0.015"
            for sex in WALKS for age in range(18, 111)]
    return ["sex,age,m,improvement", *rows]


def record_row(rng: random.Random) -> str:
    """A pensioner who dies at 110% of the market table, or leaves at 1% a year."""
    sex = "male" if rng.random() < 0.5 else "female"
    entry = STUDY[0] + timedelta(days=max(0, round(7300 * rng.random()) - 3650))
    born = entry - timedelta(days=round(365.25 * (55 + 36 * rng.random())))
    to_death, to_lapse = -math.log1p(-rng.random()), -365.25 * math.log1p(-rng.random()) / 0.01
    for days in range(0, (STUDY[1] - entry).days + 1, 7):
        day = entry + timedelta(days=days)
        to_death -= 1.1 * market_force(sex, (day - born).days / 365.25, day.year) * 7 / 365.25
        if to_death < 0 or days > to_lapse:
            return f"{sex},{born},{entry},{day},{'deceased' if to_death < 0 else 'other'}"
    return f"{sex},{born},{entry},,"


def main(folder: Path) -> None:
    rng = random.Random(2012)
    header = "id,sex,birth_date,pension,retirement_age,group,spouse_birth_date,spouse_pension"
    (folder / "population.csv").write_text("\n".join(population_rows(rng)) + "\n")
    members = [member_row(rng, number) for number in range(1, N_MEMBERS + 1)]
    (folder / "members.csv").write_text("\n".join([header, *members]) + "\n")
    records = ["sex,birth_date,entry_date,exit_date,status"]
    records += [record_row(rng) for _ in range(N_RECORDS)]
    (folder / "records.csv").write_text("\n".join(records) + "\n")
    (folder / "market-table.csv").write_text("\n".join(market_rows()) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
