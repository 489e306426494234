source("test/reference/answers.R")
library(glmnet)
library(nnet)

cars <- example_table("cars")
loans <- example_table("loans")
wine <- example_table("wine")

# The coefficients at one lambda, class after class, far nearer the minimum than glmnet's defaults go.
net <- function(formula, table, lambda, ...) {
  x <- model.matrix(formula, table)[, -1]
  fit <- glmnet(x, model.response(model.frame(formula, table)), lambda = lambda * 2^(8:0), thresh = 1e-20, maxit = 1e8, ...)
  unlist(lapply(c(coef(fit, s = lambda)), as.numeric))
}
price <- Price ~ Age + KM + Fuel + HP + Doors
answer("lasso", net(price, cars, 100))
answer("ridge", net(price, cars, 500, alpha = 0))
answer("elastic net", net(price, cars, 300, alpha = 0.3))
answer("weighted lasso", net(price, cars, 100, weights = cars$Doors))
answer("no constant", net(Price ~ Age + KM + HP, cars, 200, alpha = 0.5, intercept = FALSE)[-1])
answer("lasso with terms", net(terms(Price ~ Age + Fuel + I(Age^2) + Age:Fuel, keep.order = TRUE), cars, 20))
answer("wide lasso", net(Alcohol ~ ., wine[1:9, -1], 0.01))
default <- Default ~ `Credit score` + `Late payments` + Home + Age
answer("logistic lasso", net(default, loans, 0.01, family = "binomial"))
answer("logistic ridge", net(default, loans, 0.05, family = "binomial", alpha = 0))
answer("weighted logistic net", net(default, loans, 0.02, family = "binomial", alpha = 0.5, weights = loans$Age))
answer("multinomial lasso", net(Cultivar ~ ., wine, 0.02, family = "multinomial"))
answer("multinomial ridge", net(Cultivar ~ ., wine, 0.05, family = "multinomial", alpha = 0))

# The held-out error at some lambdas, with the rows dealt to five folds in turn.
curve <- function(formula, table, lambda, ...) {
  y <- model.response(model.frame(formula, table))
  cv.glmnet(model.matrix(formula, table)[, -1], y, lambda = lambda, foldid = rep_len(1:5, nrow(table)), thresh = 1e-14, ...)$cvm
}
answer("curve", curve(price, cars, c(1000, 100, 10)))
answer("logistic curve", curve(default, loans, c(0.1, 0.01, 0.001), family = "binomial"))

by_term <- function(fit) t(coef(summary(fit))[, 1:2])
answer("terms", by_term(lm(terms(Price ~ Age + KM + Fuel + Age:KM + I(Age^3) + Fuel:Age, keep.order = TRUE), cars)))
answer("two categories", by_term(lm(Price ~ Fuel + factor(Doors) + Fuel:factor(Doors), cars)))
answer("intervals", t(predict(lm(Price ~ Age * Fuel, cars), cars[1:3, ], interval = "prediction")))
answer("logistic terms", by_term(glm(Default ~ Age * Home, binomial, loans, control = list(epsilon = 1e-14))))

classes <- function(formula, table, ...) multinom(formula, table, ..., reltol = 1e-16, maxit = 1e4, Hess = TRUE, trace = FALSE)
by_class <- function(fit) rbind(c(t(coef(fit))), c(t(summary(fit)$standard.errors)))
plain <- classes(Cultivar ~ Alcohol + Ash, wine)
answer("multinomial", by_class(plain))
answer("multinomial deviances", c(deviance(plain), deviance(classes(Cultivar ~ 1, wine))))
answer("multinomial probabilities", t(fitted(plain)[c(1, 70, 150), ]))
homes <- multinom(Home ~ Default * `Late payments`, loans, weights = Age, reltol = 1e-16, maxit = 1e4, Hess = TRUE, trace = FALSE)
answer("weighted multinomial", by_class(homes))
answer("multinomial without a constant", by_class(classes(Cultivar ~ Hue + Ash - 1, wine)))
overlapping <- droplevels(subset(example_table("iris"), Species != "setosa"))
answer("overlapping species", deviance(glm(Species ~ ., binomial, overlapping)))

# As `shops` in methods/many-categories.test.ts. Each shop lies in one region, and has one floor area.
i <- 1:900
shop <- (i * 7) %% 130
shops <- data.frame(
  Region = paste0("R", shop %% 3), Price = sin(i), Shop = sprintf("S%03d", shop), Area = cos(shop), Ads = cos(i * 3),
  Weight = 1 + i %% 4, Sales = 2 * sin(i) + sin(shop * 5) + cos(i * i),
  Sold = as.numeric(i <= 130 | (i > 260 & cos(i * i) + sin(i) > 0.3))
)
nested <- lm(Sales ~ Region + Price + Shop + Area + Ads, shops, weights = Weight)
answer("shops", by_term(nested))
answer("shops without a coefficient", names(which(is.na(coef(nested)))))
answer("shops' sequential squares", as.numeric(effects(nested)[seq_len(nested$rank)])^2)
answer("shops' covariance", vcov(nested, complete = FALSE)[, "ShopS002"])
answer("shops without a constant", by_term(lm(Sales ~ Price + Shop + Ads - 1, shops)))
answer("shops' intervals", t(predict(lm(Sales ~ Price + Shop, shops), shops[c(1, 2, 130), ], interval = "confidence")))
answer("logistic shops", by_term(glm(Sold ~ Price + Shop + Ads, binomial, shops, weights = Weight, control = list(epsilon = 1e-15))))

save_answers("glm")
