# Writes reference.json: what R and its package tseries say of one simulated
# series. Run as: Rscript reference.R > reference.json
set.seed(11)
n <- 200
x <- round(0.3 + as.numeric(arima.sim(list(ar = 0.3), n, rand.gen = function(n) rt(n, 5))) * (1 + 0.6 * sin((1:n) / 9)), 2)
e <- x - mean(x)
lags <- embed(e^2, 6)
arch <- nrow(lags) * summary(lm(lags[, 1] ~ lags[, -1]))$r.squared
pair <- function(test) c(test$statistic, test$p.value)
out <- list(
  x = x,
  moments = c(mean(x), sd(x), mean(e^3) / mean(e^2)^1.5, mean(e^4) / mean(e^2)^2),
  jarqueBera = tseries::jarque.bera.test(x)$statistic,
  ljungBox = pair(Box.test(x, 10, "Ljung-Box")),
  ljungBoxSquared = pair(Box.test(x^2, 10, "Ljung-Box")),
  archLM = c(arch, pchisq(arch, 5, lower.tail = FALSE)),
  acf = acf(abs(x), 6, plot = FALSE)$acf[-1],
  pacf = pacf(abs(x), 6, plot = FALSE)$acf
)
lists <- sapply(out, function(values) toString(sprintf("%.12g", values)))
cat("{\n", paste(sprintf('"%s": [%s]', names(out), lists), collapse = ",\n"), "\n}\n", sep = "")
