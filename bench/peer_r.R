# R's nls and nls.lm on each of the six distinct curves, by least squares from one fixed start.
# Multipliers are fitted as logarithms, which helps both.
#
# usage: Rscript peer_r.R DATA.csv     From this folder. Prints CSV, with a row for each fit.
suppressMessages(library(minpack.lm))
source("series.R")

law <- function(hazard, start, lower = -Inf) {
  list(hazard = hazard, start = start, lower = rep_len(lower, length(start)))
}

laws <- list(
  "gompertz" = law(function(p, x) exp(p[1] + p[2] * x), c(log(5e-5), 0.09)),
  "makeham" = law(function(p, x) p[1] + exp(p[2] + p[3] * x), c(0.001, log(5e-5), 0.09),
                  c(0, -Inf, -Inf)),
  "weibull" = law(function(p, x) p[1] * p[2] * (p[2] * x)^(p[1] - 1), c(9, 0.012), 0),
  "logistic" = law(function(p, x) p[1] + 1 / (p[4] + exp(-p[2] - p[3] * x)),
                   c(0.01, log(2.4e-6), 0.13, 1.25), c(0, -Inf, 0, 0)),
  "frailty-logistic" = law(
    function(p, x) exp(p[1] + p[2] * x) / (1 + p[3] * exp(p[1]) / p[2] * expm1(p[2] * x)),
    c(log(1e-5), 0.11, 0.1), c(-Inf, -Inf, 0)),
  "mu-gamma" = law(function(p, x) {
    log_z <- p[3] - p[4] * log(x)
    p[1] + p[4] / x * exp(p[2] * log_z - exp(log_z))
  }, c(0.02, 6, 9.1, 1.46), c(0, -Inf, -Inf, 0.001)))

by_nls <- function(algorithm) {
  function(law, rows) {
    hazard <- law$hazard
    coef(nls(mu ~ hazard(p, x), rows, list(p = law$start), algorithm = algorithm,
             lower = if (algorithm == "port") law$lower else -Inf,
             control = list(maxiter = 200, warnOnly = TRUE)))
  }
}

by_nls_lm <- function(is_bounded) {
  function(law, rows) {
    x <- rows$x
    mu <- rows$mu
    nls.lm(law$start, lower = if (is_bounded) law$lower, fn = function(p) mu - law$hazard(p, x),
           control = nls.lm.control(maxiter = 200, maxfev = 2000))$par
  }
}

tools <- list("nls,kept" = by_nls("port"), "nls,ignored" = by_nls("default"),
              "nls.lm,kept" = by_nls_lm(TRUE), "nls.lm,ignored" = by_nls_lm(FALSE))

objective_within_bounds <- function(law, p, rows) {
  squares <- if (is.null(p) || !isTRUE(all(p >= law$lower))) NA else
    sum((rows$mu - law$hazard(p, rows$x))^2)
  if (is.finite(squares)) squares else Inf
}

series <- read_series(commandArgs(trailingOnly = TRUE)[1])
cat("tool,bounds,series,law,objective,seconds\n")
for (tool in names(tools)) {
  for (name in names(laws)) {
    law <- laws[[name]]
    fit <- function(rows) tryCatch(suppressWarnings(tools[[tool]](law, rows)), error = function(e) NULL)
    lapply(series[1:2], fit) # R compiles a function on its second call
    seconds <- system.time(fits <- lapply(series, fit))[["elapsed"]] / length(series)
    objectives <- mapply(objective_within_bounds, list(law), fits, series)
    cat(sprintf("%s,%s,%s,%.17g,%g\n", tool, names(series), name, objectives, seconds), sep = "")
  }
}
