# Writes reference.json: the statistics of one simulated series, computed from
# their textbook definitions with R's own regression, optimiser and time series
# functions. Run as: Rscript reference.R > reference.json
set.seed(7)
n <- 300; level <- 0.9; p <- 1 - level
sigma <- round(1 + 0.4 * sin((1:n) / 15), 2)
loss <- round(as.numeric(arima.sim(list(ar = 0.25), n, rand.gen = function(n) rt(n, 6))) * sigma * 0.9, 2)
loss[c(2, n - 1)] <- 2.5
VaR <- sigma * qnorm(level); ES <- sigma * dnorm(qnorm(level)) / p; u <- pnorm(loss / sigma)
hit <- as.numeric(loss > VaR); days <- which(hit == 1); k <- length(days)
out <- list()

out$kupiec <- 2 * (dbinom(k, n, k / n, log = TRUE) - dbinom(k, n, p, log = TRUE))
chain <- glm(hit[-1] ~ hit[-n], family = binomial)
out$independence <- chain$null.deviance - chain$deviance
out$conditional <- out$kupiec + out$independence
out$firstFailure <- 2 * (dgeom(days[1] - 1, 1 / days[1], log = TRUE) - dgeom(days[1] - 1, p, log = TRUE))

waits <- survival::Surv(c(days[1], diff(days), n - days[k]), c(0, rep(1, k - 1), 0))
fit <- function(dist) survival::survreg(waits ~ 1, dist = dist)$loglik[1]
out$duration <- 2 * (fit("weibull") - fit("exponential"))

lags <- embed(hit - p, 5)
out$dq <- sum(fitted(lm(lags[, 1] ~ lags[, -1] + VaR[-(1:4)]))^2) / (p * level)

residuals <- t.test(loss[days] / ES[days] - 1, alternative = "greater")
out$mcNeilFrey <- residuals$statistic
out$acerbiSzekelyConditional <- 1 - mean(loss[days] / ES[days])
out$acerbiSzekelyUnconditional <- 1 - sum(loss * hit / ES) / (n * p)

H <- pmax(u - level, 0) / p - p / 2
out$duEscancianoUnconditional <- sqrt(n) * mean(H) / sqrt(p * (1 / 3 - p / 4))
gamma <- sapply(0:5, function(j) mean(H[(1 + j):n] * H[1:(n - j)]))
out$duEscancianoConditional <- n * sum((gamma[-1] / gamma[1])^2)

z <- qnorm(u)
out$berkowitz <- 2 * (logLik(lm(z[-1] ~ z[-n])) - sum(dnorm(z[-1], log = TRUE)))
bands <- table(cut(u, c(0, level, 0.975, 1)))
out$multilevel <- 2 * (dmultinom(bands, prob = bands / n, log = TRUE) -
  dmultinom(bands, prob = diff(c(0, level, 0.975, 1)), log = TRUE))

score <- function(v) (loss - v) * ((loss > v) - p)
out$quantileLoss <- mean(score(VaR))
out$fisslerZiegelLoss <- mean(hit * (loss - VaR) / (p * ES) + VaR / ES + log(ES) - 1)
d <- score(qnorm(level)) - score(VaR); L <- floor(4 * (n / 100)^(2 / 9))
g <- acf(d, L, "covariance", plot = FALSE)$acf
out$dieboldMariano <- mean(d) / sqrt((g[1] + 2 * sum((1 - (1:L) / (L + 1)) * g[-1])) / n)

cat(sprintf('{"loss": [%s],\n"sigma": [%s],\n"mcNeilFreyP": %.12g,\n"statistics": {\n%s}}\n',
  toString(loss), toString(sigma), residuals$p.value,
  paste(sprintf('  "%s": %.12g', names(out), unlist(out)), collapse = ",\n")))
