/* A forecast beside the deaths of years that its model never saw. */
#ifndef CORE_RISK_BACKTEST_H
#define CORE_RISK_BACKTEST_H

#include "core/basis/basis.h"
#include "core/data/curve.h"
#include "core/data/dataset.h"

/* The last two read down one year and end with the cells' last age, so that the observed ones need
 * no closure: the partial life expectancy, and the temporary annuity in advance. */
typedef enum {
    BACKTEST_LOG_M,
    BACKTEST_EXPECTANCY,
    BACKTEST_ANNUITY,
    BACKTEST_FIGURES
} BacktestFigure;

typedef struct {
    const Basis *basis;
    Sex sex;
    const Cells *cells;      /* the later years */
    const Surface *forecast; /* the basis's central m on them, above 0 */
    int age;                 /* of the life expectancy and the annuity; one of the cells' */
    const Curve *discount;
    size_t n_scenarios; /* 0 for no bands */
    uint64_t seed;
    double confidence; /* the share that a band holds */
} BacktestSpec;

/* Sums over errors, each the forecast less the observed figure. */
typedef struct {
    int count;
    double sum, absolute, squared;
    /* The observed figures that were set against a band, those inside the band of the trend and of
     * Poisson deaths together, and those inside the trend's alone. */
    int n_banded, n_inside, n_inside_trend;
} ForecastErrors;

/* A zeroed score is empty. A cell without deaths has no error in ln m, but counts in all else. */
typedef struct {
    int n_cells;
    double deaths, expected, deviance; /* Poisson */
    ForecastErrors errors[BACKTEST_FIGURES];
} Score;

/* NAN where a cell has no weight, and the quantile also without scenarios. */
typedef struct {
    double forecast, observed;
    double quantile; /* the share of scenarios, with Poisson deaths, below the observed figure */
} Outcome;

typedef struct {
    Score score;
    Outcome expectancy, annuity;
} BacktestYear;

/* Fills one of `years` for each year of the cells. The caller has required the rates. */
bool backtest(Context *context, const BacktestSpec *spec, BacktestYear *years);

void score_add(Score *total, const Score *part);

#endif
