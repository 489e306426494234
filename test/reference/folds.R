source("test/reference/answers.R")
rmse <- function(errors) sqrt(mean(errors^2))
by_fold <- function(table, count, measure) {
  fold <- (seq_len(nrow(table)) - 1) %% count
  sapply(seq_len(count) - 1, function(own) measure(table[fold != own, ], table[fold == own, ]))
}

cars <- example_table("cars")
answer("linear", by_fold(cars, 4, function(fit, held) rmse(held$Price - predict(lm(Price ~ Age + KM + Fuel, fit), held))))
answer("weighted", by_fold(cars, 4, function(fit, held) {
  rmse(held$Price - predict(lm(Price ~ Age + KM, fit, weights = HP), held))
}))

# Every seventh KM is missing, and is filled with the fold's own mean before one component is taken.
gappy <- transform(cars, KM = replace(KM, seq_along(KM) %% 7 == 1, NA))
answer("filled component", by_fold(gappy, 4, function(fit, held) {
  filled <- function(part) transform(part, KM = replace(KM, is.na(KM), mean(fit$KM, na.rm = TRUE)))
  pca <- prcomp(filled(fit)[c("Age", "KM", "HP")], scale. = TRUE)
  scored <- function(part) data.frame(Price = part$Price, PC1 = predict(pca, filled(part))[, 1])
  rmse(held$Price - predict(lm(Price ~ PC1, scored(fit)), scored(held)))
}))

loans <- example_table("loans")
answer("logistic", by_fold(loans, 4, function(fit, held) {
  p <- predict(glm(Default ~ `Credit score` + Age, binomial, fit), held, type = "response")
  y <- held$Default == "Yes"
  auc <- (mean(rank(p)[y]) - (sum(y) + 1) / 2) / sum(!y)
  c(mean((p >= 0.5) != y), mean((p - y)^2), -mean(log(ifelse(y, p, 1 - p))), auc)
}))

logs <- lm(log(Price) ~ Age + KM, cars)
smearing <- mean(exp(residuals(logs)))
answer("smearing", smearing)
answer("log coefficients", coef(logs))
answer("log rmse", rmse(cars$Price - smearing * exp(fitted(logs))))
answer("log prediction bounds", exp(predict(logs, cars[1:3, ], interval = "prediction")[, 2:3]))
answer("log confidence bounds", smearing * exp(predict(logs, cars[1:3, ], interval = "confidence")[, 2:3]))
answer("log folds", by_fold(cars, 4, function(fit, held) {
  model <- lm(log(Price) ~ Age + KM, fit)
  rmse(held$Price - mean(exp(residuals(model))) * exp(predict(model, held)))
}))
save_answers("folds")
