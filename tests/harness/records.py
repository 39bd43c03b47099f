"""Seeded records of entry and exit, observed from 2000 to 2011."""
import numpy as np

STUDY_START, STUDY_END = np.datetime64("2000-01-01"), np.datetime64("2011-12-31")


def random_records(count, seed=1):
    """Columns by name. Lifetimes follow m = 0.00003 × 1.1^age, and an exit of NaT is in force."""
    random = np.random.default_rng(seed)
    entry = STUDY_START + random.integers(0, 3000, count)
    age_in = random.uniform(50, 85, count)
    growth = np.log(1.1)
    lifetime = np.log1p(random.exponential(size=count) * growth / (3e-5 * 1.1 ** age_in)) / growth
    lapse = random.exponential(40, count)
    exit_date = entry + (365.25 * np.minimum(lifetime, lapse)).astype(int)
    in_force = exit_date > STUDY_END
    return {
        "id": np.arange(1, count + 1),
        "sex": random.choice(["male", "female"], count),
        "birth_date": entry - (365.25 * age_in).astype(int),
        "entry_date": entry,
        "exit_date": np.where(in_force, np.datetime64("NaT"), exit_date),
        "status": np.where(~in_force & (lifetime < lapse), "deceased", "other"),
        "amount": np.round(random.lognormal(9.5, 0.8, count)).astype(int),
    }


def records_csv(records):
    columns = [column.astype(str).tolist() for column in records.values()]
    lines = [",".join(records), *map(",".join, zip(*columns))]
    return "\n".join(lines).replace("NaT", "") + "\n"
