import { join } from "node:path";
import { writeCities, writeNumbers } from "../data.js";

const workload = (name, rows, line) => ({
  name: `${name}, ${rows.toLocaleString("en")} rows`,
  prepare: (folder) => writeNumbers(join(folder, "data.csv"), rows),
  args: `classify ${line} data.csv --target class --exclude y --split 60,40`.split(" "),
});

const withCities = (name, line) => ({
  name: `${name}, 100,000 rows`,
  prepare: (folder) => writeCities(join(folder, "data.csv"), 100_000, 5000),
  args: `${line} data.csv`.split(" "),
});
const [LINEAR, LOGISTIC] = [
  "predict linear --target y --exclude class",
  "classify logistic --target class --exclude y",
];

export const workloads = [
  withCities("Linear regression, 5,000 categories", LINEAR),
  withCities("Linear regression, 5,000 dummies", `${LINEAR} --prepare plain`),
  withCities("Logistic regression, 5,000 dummies", `${LOGISTIC} --prepare plain`),
  withCities("Logistic lasso, 5,000 dummies", `${LOGISTIC} --prepare plain --penalty lasso`),
  ...[100_000, 1_000_000].flatMap((rows) => [
    workload("Discriminant analysis", rows, "discriminant"),
    workload("Naive Bayes", rows, "naive-bayes"),
  ]),
  workload("k-NN, k = 5, 5 inputs", 100_000, "knn --k 5 --inputs x1,x2,x3,x4,x5"),
  workload("Neural network, 25 nodes, 30 epochs", 100_000, "neural-net"),
];
