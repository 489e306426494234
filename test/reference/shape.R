source("test/reference/answers.R")

read <- function(name) as.data.frame(lapply(example_table(name), as.vector))
orders <- read("orders")
accounts <- read("accounts")
orders$Date <- as.Date(orders$Date)
orders$Amount <- orders$Units * orders$Unit.price

answer("spend by product", c(tapply(orders$Amount, orders$Product, sum)))
answer("spread by product", c(tapply(orders$Units, orders$Product, sd)))
answer("median by year and product", c(tapply(orders$Amount, list(format(orders$Date, "%Y"), orders$Product), median)))
answer("units by quarter", c(tapply(orders$Units, cut(orders$Date, "quarter"), sum)))
answer("first weeks", head(levels(cut(orders$Date, "week")), 3))
answer("orders in first weeks", head(c(table(cut(orders$Date, "week"))), 3))
answer("share of customer", head(orders$Units / ave(orders$Units, orders$Customer, FUN = sum), 10))
answer("pivot means", c(tapply(orders$Units, list(orders$Customer, orders$Product), mean)[1:12, ]))
answer("sorted orders", head(orders$Order[order(orders$Product, -orders$Units)], 20))
answer("last orders", head(orders$Order[!duplicated(orders$Customer, fromLast = TRUE)], 20))

joined <- cbind(orders, accounts[match(orders$Customer, accounts$Customer.ID), c("Region", "Type")])
answer("looked-up regions", head(joined$Region, 20))
fresh <- read("new-orders")
fresh$Type <- accounts$Type[match(fresh$Customer, accounts$Customer.ID)]
answer("units of new orders", head(predict(lm(Units ~ Type + Unit.price, joined), fresh), 10))

passengers <- example_table("airline")$Passengers
answer("trailing means", head(c(NA, stats::filter(passengers, rep(1 / 5, 5), sides = 1)), 30))

# The two jobs of docs/shape.md, on three years and on the month after as well.
job <- function(all) {
  all <- all[all$Status != "Cancelled", ]
  all$Date <- as.Date(all$Date)
  all$Amount <- all$Units * all$Unit.price
  by_customer <- function(values, f) head(c(tapply(values, all$Customer, f)), 8)
  list(
    recency = as.numeric(max(all$Date)) - by_customer(as.numeric(all$Date), max),
    orders = by_customer(all$Amount, length),
    spend = by_customer(all$Amount, sum),
    monthly = c(tapply(all$Amount, cut(all$Date, "month"), sum))
  )
}
answer("job", job(read("orders")))
answer("next month's job", job(rbind(read("orders"), read("new-orders"))))

save_answers("shape")
