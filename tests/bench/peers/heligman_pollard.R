# Nine-parameter Heligman-Pollard fits by minpack.lm, with an analytic Jacobian in log parameters.
# It has the daemon's bounds, starts and tolerances. The argument is a CSV of q, with a row per age
# from 0 and a column per year.
library(minpack.lm)
observed <- as.matrix(read.csv(commandArgs(TRUE)[1], header = FALSE))

lower <- c(log(c(1e-12, 1e-12, 1e-6, 1e-12, 1e-4, 15, 1e-15, 0.1)), -1000)
upper <- c(log(c(1, 1, 1, 1, 1e4, 100, 1, 10)), 1000)
peaks <- c(21, 25, 17, 19, 20, 23, 28, 35, 50, 50, 70, 85, 100, 100, 100)
narrowness <- c(10, 2, 30, 60, 300, 100, 30, 10, 1, 20, 8, 40, 0.3, 3, 60)

fit_year <- function(q) {
  x <- which(q > 0) - 1
  q <- q[q > 0]
  log_x <- log(pmax(x, 1))
  residuals <- function(t) {
    g <- exp(t[7] + t[8] * x)
    (exp(t[1] * (x + exp(t[2]))^exp(t[3])) + (x > 0) * exp(t[4] - exp(t[5]) * (log_x - t[6])^2) +
      g / (1 + t[9] * g)) / q - 1
  }
  jacobian <- function(t) {
    p <- exp(t)
    power <- (x + p[2])^p[3]
    child <- exp(t[1] * power) * power
    distance <- log_x - t[6]
    hump <- (x > 0) * exp(t[4] - p[5] * distance^2)
    g <- exp(t[7] + t[8] * x)
    old <- g / (1 + t[9] * g)^2
    cbind(child, child * t[1] * p[3] * p[2] / (x + p[2]), child * t[1] * p[3] * log(x + p[2]), hump,
          -p[5] * distance^2 * hump, 2 * p[5] * distance * hump, old, old * x, -old * g) / q
  }
  search <- function(start, ftol, maxiter) {
    suppressWarnings(nls.lm(start, lower, upper, residuals, jacobian,
                            nls.lm.control(ftol = ftol, maxiter = maxiter)))
  }
  near <- function(age) q[which(x >= age)[1]]
  old <- x >= 50 & x <= 85
  line <- .lm.fit(cbind(1, x[old]), log(q[old]))$coefficients
  fits <- lapply(seq_along(peaks), function(i) {
    hump <- (if (peaks[i] < 30) 0.5 else 0.15) * near(min(peaks[i], 85))
    search(c(log(near(1)), min(log(log(near(0)) / log(near(1))) / 0.12, -1), log(0.12), log(hump),
             log(narrowness[i]), log(peaks[i]), line, 0), 1e-4, 60)
  })
  search(fits[[which.min(sapply(fits, deviance))]]$par, 1e-11, 1000)$deviance
}

seconds <- system.time(losses <- apply(observed, 2, fit_year))[["elapsed"]]
cat(sprintf('{"seconds": %f, "losses": [%s]}\n', seconds, paste(losses, collapse = ",")))
