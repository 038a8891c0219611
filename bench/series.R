# The closed intervals from age 65 of a table like the Danish one, by year and sex.
read_series <- function(path) {
  data <- read.csv(path, colClasses = c(age = "character"))
  data <- data[!grepl("+", data$age, fixed = TRUE), ]
  data$x <- as.numeric(data$age) + 0.5
  data$mu <- data$deaths / data$exposure
  data <- data[data$x > 65, ]
  split(data[c("x", "mu")], paste(data$year, data$sex))
}
