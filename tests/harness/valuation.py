"""A valuation payment by payment, written from the formulas alone, and random portfolios for it."""
import datetime
import math
from collections import namedtuple
from random import Random

import numpy as np

Payment = namedtuple("Payment", "months amount to_spouse")
OTHER_SEX = {"male": "female", "female": "male"}
MAX_AGE = 111


def improvement(ages):
    return 0.025 - 0.0002 * ages


def force(sex, ages, years):
    level = {"male": 3e-5, "female": 2e-5}[sex]
    return (0.0003 + level * 1.1 ** ages) * (1 - improvement(ages)) ** (years - 2020)


def makeham_table():
    """The table whose rates are force()."""
    ages = np.arange(MAX_AGE)
    return {"base_year": 2020} | {
        sex: {"ages": [0, MAX_AGE - 1], "m": force(sex, ages, 2020).tolist(),
              "improvement": improvement(ages).tolist()} for sex in OTHER_SEX}


def request_of(members, basis, **options):
    return {"portfolio": {"members": members}, "basis": basis, "valuation_date": "2026-12-31",
            "discount": 0.02, **options}


def nearest_month(text):
    date = datetime.date.fromisoformat(text)
    return 12 * date.year + date.month - 1 + (date.day > 15)


def to_months(years):
    return math.floor(12 * years + 0.5)


def discount_factors(discount, times):
    spot = np.array(discount["spot_rates"] if isinstance(discount, dict) else [discount])
    terms = np.arange(len(spot) + 1)
    logs = -terms * np.log1p(np.append(0, spot))
    beyond = np.maximum(times - terms[-1], 0)
    return np.exp(np.interp(times, terms, logs) + beyond * (logs[-1] - logs[-2]))


class Valuation:
    """`force(sex, ages, years)` gives m below `max_age`; `request` is a valuation's."""

    def __init__(self, force, max_age, request):
        self.force, self.max_age, self.request = force, max_age, request
        self.month = nearest_month(request["valuation_date"])
        self.years = np.arange(max_age + 4)

    def whole_age_survival(self, sex, age, factor):
        year, fraction = self.month // 12, self.month % 12 / 12
        k = np.arange(max(self.max_age - age, 0))
        forces = ((1 - fraction) * self.force(sex, age + k, year + k)
                  + fraction * self.force(sex, age + k, year + k + 1))
        alive = np.append(1, np.exp(-factor * np.cumsum(forces)))
        return np.pad(alive, (0, len(self.years) - len(alive)))

    def survival(self, sex, months, factor):
        younger, older = (self.whole_age_survival(sex, months // 12 + i, factor) for i in (0, 1))
        return younger + months % 12 / 12 * (older - younger)

    def age_months(self, member, prefix=""):
        if prefix + "birth_date" in member:
            return self.month - nearest_month(member[prefix + "birth_date"])
        if prefix + "age" in member:
            return to_months(member[prefix + "age"])
        gap = to_months(self.request.get("spouse_age_gap", 3))
        if member.get("spouse_sex") == member["sex"]:
            gap = 0
        return self.age_months(member) + (-gap if member["sex"] == "male" else gap)

    def deferment(self, member):
        return max(to_months(member.get("retirement_age", 0)) - self.age_months(member), 0)

    def stream(self, member, pension, first, chances, to_spouse):
        payments = self.request.get("payments", {})
        frequency = payments.get("frequency", 1)
        starts = np.arange(first, 12 * len(self.years), 12 // frequency)
        paid = starts + (12 // frequency if payments.get("timing") == "arrears" else 0)
        indexation = member.get("indexation", self.request.get("indexation", 0))
        amounts = member.get("count", 1) * pension / frequency * (1 + indexation) ** (starts // 12)
        return Payment(paid, amounts * np.interp(paid / 12, self.years, chances), to_spouse)

    def payments(self, member):
        """The expected payments to the member, and to the spouse if there is one."""
        factor = self.request.get("group_factors", {}).get(member.get("group"), 1)
        alive = self.survival(member["sex"], self.age_months(member), factor)
        yield self.stream(member, member["pension"], self.deferment(member), alive, False)
        if member.get("spouse_pension"):
            sex = member.get("spouse_sex", OTHER_SEX[member["sex"]])
            widowed = self.survival(sex, self.age_months(member, "spouse_"), factor) * (1 - alive)
            pension = member["spouse_pension"] * member.get("spouse_probability", 1)
            yield self.stream(member, pension, 0, widowed, True)

    def present_values(self, payment):
        return payment.amount * discount_factors(self.request["discount"], payment.months / 12)

    def value(self, members):
        return sum(self.present_values(payment).sum()
                   for member in members for payment in self.payments(member))


def random_age(random, prefix, age, date):
    if random.random() < 0.4:
        return {prefix + "age": round(age, 3)}
    birth = datetime.date.fromisoformat(date) - datetime.timedelta(days=round(365.25 * age))
    return {prefix + "birth_date": birth.isoformat()}


def random_member(random, date):
    age = random.uniform(20, 103)
    member = {"sex": random.choice(list(OTHER_SEX)), "pension": random.randint(1, 50000)}
    member |= random_age(random, "", age, date)
    options = {"retirement_age": random.choice([60, 62.5, 65, 67.25]),
               "indexation": random.randint(-5, 30) / 1000,
               "count": random.choice([2, 0.5, 17]),
               "group": random.choice(["office", "works", "board"])}
    if random.random() < 0.6:
        member["spouse_pension"] = random.randint(1, 30000)
        options |= {"spouse_sex": random.choice(list(OTHER_SEX)), "spouse_probability": 0.8}
        options |= random_age(random, "spouse_", min(age + random.uniform(-15, 15), 104), date)
    return member | {key: value for key, value in options.items() if random.random() < 0.6}


def random_members(seed, date="2026-12-31", count=40):
    random = Random(seed)
    return [random_member(random, date) for _ in range(count)]
