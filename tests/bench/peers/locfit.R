# Local Poisson likelihood at every cell with locfit, for each degree and bandwidth, and the lowest
# AIC. Arguments: a CSV of year, age, deaths and exposure, then the bandwidths.
suppressPackageStartupMessages(library(locfit))
arguments <- commandArgs(trailingOnly = TRUE)
cells <- read.csv(arguments[1])
grid <- expand.grid(bandwidth = as.numeric(arguments[-1]), degree = 0:3)
points <- cbind(cells$age, cells$year)
log_exposure <- log(cells$exposure)

aic <- function(degree, bandwidth) {
  fit <- locfit.raw(points, cells$deaths, base = log_exposure, family = "poisson", kern = "epan",
                    deg = degree, alpha = c(0, bandwidth), ev = dat(), maxk = 2000)
  -2 * fit$dp[["lk"]] + 2 * fit$dp[["df1"]]
}

seconds <- system.time(scores <- suppressWarnings(mapply(aic, grid$degree, grid$bandwidth)))
best <- grid[which.min(scores), ]
cat(jsonlite::toJSON(list(seconds = seconds[["elapsed"]], degree = best$degree,
                          bandwidth = best$bandwidth), auto_unbox = TRUE), "\n")
