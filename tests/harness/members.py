"""Seeded synthetic portfolios of any size: ages 18-100, 60% with spouses, with birth dates."""
import numpy as np

VALUATION_DATE = "2026-01-01"
FIELDS = ("id", "sex", "birth_date", "pension", "retirement_age", "spouse_birth_date",
          "spouse_pension")


def member_columns(size, seed=1):
    """Arrays by field. Without a spouse, spouse_pension is 0 and the date means nothing."""
    random = np.random.default_rng(seed)
    days = random.integers(18 * 366, 100 * 365, size)
    spouse_days = np.clip(days + random.normal(0, 4 * 365, size).astype(int), 18 * 366, 100 * 365)
    pension = np.round(random.lognormal(9.7, 0.6, size)).astype(int)
    return {
        "id": np.arange(1, size + 1),
        "sex": np.where(random.random(size) < 0.55, "male", "female"),
        "birth_date": np.datetime64(VALUATION_DATE) - days,
        "pension": pension,
        "retirement_age": np.full(size, 65),
        "spouse_birth_date": np.datetime64(VALUATION_DATE) - spouse_days,
        "spouse_pension": np.where(random.random(size) < 0.6, pension * 6 // 10, 0),
    }


def member_rows(size, seed=1, block=100_000):
    """Tuples in the order of FIELDS, with dates as text."""
    columns = member_columns(size, seed)
    for start in range(0, size, block):
        parts = (columns[field][start:start + block] for field in FIELDS)
        yield from zip(*((part.astype(str) if part.dtype.kind == "M" else part).tolist()
                         for part in parts))


def members_csv(size, seed=1):
    lines = (b"%d,%s,%s,%d,%d,%s\n" % (
        number, sex.encode(), born.encode(), pension, retires,
        f"{spouse_born},{spouse_pension}".encode() if spouse_pension else b",")
        for number, sex, born, pension, retires, spouse_born, spouse_pension
        in member_rows(size, seed))
    return ",".join(FIELDS).encode() + b"\n" + b"".join(lines)


def members_json(size, seed=1):
    """The bytes of {"members": [...]}, with the same members as members_csv()."""
    own = '"id":%d,"sex":"%s","birth_date":"%s","pension":%d,"retirement_age":%d'
    spouse = ',"spouse_birth_date":"%s","spouse_pension":%d'
    items = ("{" + own % row[:5] + (spouse % row[5:] if row[6] else "") + "}"
             for row in member_rows(size, seed))
    return ('{"members":[' + ",".join(items) + "]}").encode()
