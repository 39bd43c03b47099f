# Fits one preset with gnm, and prints its time, deviance and rank.
# usage: Rscript apc.R CELLS.csv MODEL SECONDS
# The cells are age, year, deaths, exposure. It repeats the fit for up to SECONDS, for the median.
suppressPackageStartupMessages({
  library(gnm)
  library(jsonlite)
})
arguments <- commandArgs(trailingOnly = TRUE)
cells <- read.csv(arguments[1])
model <- arguments[2]

cells$u <- cells$age - mean(unique(cells$age))
cells$square <- cells$u^2 - mean(unique(cells$u)^2)
cells$below <- pmax(-cells$u, 0)
birth <- cells$year - cells$age
if (!model %in% c("lee_carter", "plain_lee_carter", "cbd", "cbd_quadratic")) {
  cells <- cells[birth >= min(birth) + 3 & birth <= max(birth) - 3, ]
}
cells$x <- factor(cells$age)
cells$t <- factor(cells$year)
cells$cohort <- factor(cells$year - cells$age)
cells$survivors <- cells$exposure - cells$deaths / 2

# A basis of every gamma that has neither a level nor a linear trend.
trendless <- function() {
  basis <- t(diff(diag(nlevels(cells$cohort)), differences = 2))
  qr.Q(qr(basis))[cells$cohort, ]
}

# The start that gnm's manual advises for one product: the first singular vectors of the residuals.
lee_carter_start <- function() {
  level <- gnm(deaths ~ 1 + offset(log(exposure)), eliminate = x, family = quasipoisson,
               data = cells)
  as.vector(residSVD(level, x, t))
}

# Each formula eliminates its largest factor. The quasi-families skip the warnings about fractional
# deaths, and give the same estimates.
log_fit <- function(terms, eliminated, start = NULL) {
  cells$eliminated <- eliminated
  gnm(update(terms, deaths ~ . + offset(log(exposure))), eliminate = eliminated, start = start,
      family = quasipoisson, data = cells, verbose = FALSE)
}
logit_fit <- function(terms, eliminated, start = NULL) {
  cells$eliminated <- eliminated
  gnm(update(terms, cbind(deaths, survivors) ~ .), eliminate = eliminated, start = start,
      family = quasibinomial, data = cells, verbose = FALSE)
}
lee_carter_cohort <- function() {
  cells$gamma <<- trendless()
  log_fit(~ Mult(x, t) + gamma, cells$x, c(lee_carter_start(), rep(0, ncol(cells$gamma))))
}

fitters <- list(
  lee_carter = function() log_fit(~ Mult(x, t), cells$x, lee_carter_start()),
  # The formula as it stands, with gnm's own random start.
  plain_lee_carter = function() {
    gnm(deaths ~ -1 + offset(log(exposure)) + x + Mult(x, t), family = quasipoisson, data = cells,
        verbose = FALSE)
  },
  lee_carter_cohort = lee_carter_cohort,
  renshaw_haberman = function() {
    nested <- coef(lee_carter_cohort())
    period <- seq_len(nlevels(cells$x) + nlevels(cells$t))
    start <- c(nested[period], rep(1, nlevels(cells$x)), nested[-period])
    log_fit(~ Mult(x, t) + Mult(x, gamma), cells$x, unname(start))
  },
  apc = function() log_fit(~ x + t, cells$cohort),
  plat = function() log_fit(~ x + t + t:u, cells$cohort),
  plat_full = function() log_fit(~ x + t + t:u + t:below, cells$cohort),
  cbd = function() logit_fit(~ t:u, cells$t),
  cbd_quadratic = function() logit_fit(~ t:u + t:square, cells$t),
  m6 = function() logit_fit(~ t + t:u, cells$cohort),
  m7 = function() logit_fit(~ t + t:u + t:square, cells$cohort),
  m8 = function() {
    cells$pivot <<- 110 - cells$age
    # With `eliminate`, gnm fails on this model's aliased column.
    gnm(cbind(deaths, survivors) ~ -1 + t + t:u + cohort:pivot, family = quasibinomial,
        data = cells)
  }
)

set.seed(1)
times <- c()
while (length(times) < 5 && sum(times) <= as.numeric(arguments[3])) {
  times <- c(times, system.time(fit <- fitters[[model]]())[["elapsed"]])
}
cat(toJSON(list(seconds = median(times), deviance = deviance(fit), rank = fit$rank,
                converged = fit$converged), auto_unbox = TRUE, digits = NA), "\n")
