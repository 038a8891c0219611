# What users do today: nls and nls.lm on each series, from fixed starting values, with standard
# errors and AIC. Six laws, least squares, ages 65 and over. No landmark ages are computed.
#
# usage: Rscript baseline.R DATA.csv OUT.csv     From this folder. Prints the seconds spent fitting.
suppressMessages(library(minpack.lm))
source("series.R")

by_nls <- function(formula, start) {
  function(rows) {
    fit <- nls(formula, rows, start, control = nls.control(maxiter = 200))
    list(table = coef(summary(fit)), squares = deviance(fit), aic = AIC(fit))
  }
}

by_nls_lm <- function(hazard, start, lower) {
  function(rows) {
    fit <- nls.lm(start, lower = lower, fn = function(p) rows$mu - hazard(p, rows$x),
                  control = nls.lm.control(maxiter = 200, maxfev = 2000))
    n <- nrow(rows)
    aic <- n * (log(2 * pi * deviance(fit) / n) + 1) + 2 * (length(start) + 1)
    list(table = coef(summary(fit)), squares = deviance(fit), aic = aic)
  }
}

laws <- list(
  "gompertz" = by_nls(mu ~ a * exp(b * x), list(a = 5e-5, b = 0.09)),
  "weibull" = by_nls(mu ~ gamma * beta * (beta * x)^(gamma - 1), list(gamma = 9, beta = 0.012)),
  "logistic" = by_nls(mu ~ gamma + kappa * A * exp(alpha * x) / (1 + A * exp(alpha * x)),
                      list(gamma = 0.01, A = 3e-6, kappa = 0.8, alpha = 0.13)),
  "frailty-logistic" = by_nls(
    mu ~ A * exp(alpha * x) / (1 + s2 * A / alpha * (exp(alpha * x) - 1)),
    list(A = 1e-5, alpha = 0.11, s2 = 0.1)),
  "gompertz-logistic" = by_nls(mu ~ k * (1 + A * exp(alpha * x)) / (1 + B * exp(alpha * x)),
                               list(k = 0.01, A = 2e-4, B = 3e-6, alpha = 0.13)),
  "mu-gamma" = by_nls_lm(
    function(p, x) {
      log_z <- p$ln_c - p$d * log(x)
      p$a + p$d / x * exp(p$b * log_z - exp(log_z))
    },
    list(a = 0.02, b = 6, ln_c = 9.1, d = 1.46), c(0, -Inf, -Inf, 0.001)))

fit_series <- function(rows) {
  lapply(laws, function(law) tryCatch(suppressWarnings(law(rows)), error = function(e) NULL))
}

arguments <- commandArgs(trailingOnly = TRUE)
series <- read_series(arguments[1])

seconds <- system.time(fits <- lapply(series, fit_series))[["elapsed"]]

lines <- lapply(names(fits), function(name) {
  found <- Filter(Negate(is.null), fits[[name]])
  unlist(Map(function(law, fit) {
    paste(name, law, rownames(fit$table), fit$table[, 1], fit$table[, 2], fit$squares, fit$aic,
          sep = ",")
  }, names(found), found))
})
writeLines(c("series,law,parameter,estimate,se,objective,aic", unlist(lines)), arguments[2])
cat(seconds, "\n")
