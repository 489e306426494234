# The series are those of forecast.R, and Seatbelts (Harvey and Durbin) from R's datasets package.
source("test/reference/answers.R")
suppressMessages(library(forecast))

for (form in c("additive", "multiplicative")) {
  fit <- HoltWinters(UKgas, 0.2, 0.15, 0.05, form)
  answer(paste("Holt-Winters", form), c(fitted(fit)[, "xhat"], predict(fit, 9)))
}
answer("Holt-Winters odd period", c(predict(HoltWinters(ts(c(UKgas), frequency = 7), 0.2, 0.15, 0.05), 9)))

chosen <- c("AirPassengers", "BJsales", "JohnsonJohnson", "Nile", "UKgas", "USAccDeaths", "WWWusage", "austres")
answer("ets", lapply(chosen, function(name) with(ets(get(name)), list(name, m, method, aicc, c(forecast(ets(get(name)), 4)$mean)))))

# A fitted model's state and its intervals, which R has in closed form for these.
ets_state <- function(model, damped) {
  fit <- ets(USAccDeaths, model, damped, alpha = 0.4, beta = 0.1, gamma = 0.2, phi = if (damped) 0.9)
  state <- function(row) c(fit$states[row, 1:2], rev(fit$states[row, -(1:2)]))
  ahead <- forecast(fit, 30, level = 95)
  list(state(1), fit$sigma2, c(fitted(fit)), c(ahead$mean), c(ahead$upper))
}
answer("ETS(A,Ad,A)", ets_state("AAA", TRUE))
answer("ETS(M,A,A)", ets_state("MAA", FALSE))
answer("ETS(M,A,M)", ets_state("MAM", FALSE))

answer("theta", lapply(c("AirPassengers", "Nile", "UKgas", "austres"), function(name) list(name, frequency(get(name)), c(thetaf(get(name), 14)$mean))))

demand <- c(0, 0, 3, 0, 0, 0, 1, 4, 0, 0, 0, 0, 0, 2, 0, 6, 0, 0, 1, 0, 0, 0)
answer("demand", demand)
answer("croston", with(croston(demand, 1, 0.2), c(fitted[-(1:3)], mean)))

answer("stl", c(t(stl(AirPassengers, s.window = 11)$time.series[, c("trend", "seasonal", "remainder")])))
answer("mstl", c(t(mstl(msts(c(co2), c(12, 60)))[, 2:5])))
answer("stlf", c(stlf(USAccDeaths, 14, s.window = 11, etsmodel = "AZN")$mean))

belts <- data.frame(Seatbelts, time = 1:192, month = factor(cycle(Seatbelts)))
past <- belts[1:180, ]
ahead <- belts[181:192, ]
answer("seat belts", c(t(belts[c("drivers", "PetrolPrice", "law")])))
line <- lm(drivers ~ time + I(time^2) + month + PetrolPrice + law, past)
answer("regression coefficients", c(t(coef(summary(line))[, c(1, 2, 4)])))
answer("regression forecast", c(t(predict(line, ahead, interval = "prediction"))))
answer("exponential trend", c(t(exp(predict(lm(log(drivers) ~ time + month, past), ahead, interval = "prediction")))))
driven <- c("PetrolPrice", "law")
with_errors <- arima(past$drivers, c(1, 0, 0), list(order = c(1, 0, 0), period = 12), xreg = past[driven], optim.control = list(reltol = 1e-14, maxit = 1000))
answer("arima coefficients", c(rbind(coef(with_errors), sqrt(diag(with_errors$var.coef)))))
answer("arima forecast", with(predict(with_errors, 12, newxreg = ahead[driven]), c(rbind(pred, pred + qnorm(0.975) * se))))
answer("logarithm", with(predict(arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)), 12), exp(c(rbind(pred, pred - qnorm(0.975) * se)))))

save_answers("forecasters")
