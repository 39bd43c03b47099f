"""Starts comparisons, and reads their rows."""


def compare(api, dataset, models, **options):
    """The finished job: without scenarios or a backtest, unless the options ask for them."""
    request = {"models": models, "scenarios": 0, "backtest": False} | options
    return api.create("/v1/comparisons", request | ({"dataset": dataset} if dataset else {}))


def rows_of(rows, label, **keys):
    return [row for row in rows if (keys | {"label": label}).items() <= row.items()]


def row_of(rows, label, **keys):
    return rows_of(rows, label, **keys)[0]


def column(rows, key):
    return [row[key] for row in rows]
