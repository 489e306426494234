# Writes one of R's data sets as CSV. Arguments: package, name, file.
given <- commandArgs(trailingOnly = TRUE)
found <- new.env()
data(list = given[2], package = given[1], envir = found)
write.csv(as.data.frame(get(given[2], found)), given[3], row.names = FALSE, na = "")
