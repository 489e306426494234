import { join } from "node:path";
import { writeNumbers } from "../data.js";

const TARGETS = { predict: "--target y --exclude class", classify: "--target class --exclude y" };

const workload = (name, rows, group, rest) => ({
  name: `${name}, ${rows.toLocaleString("en")} rows`,
  prepare: (folder) => writeNumbers(join(folder, "data.csv"), rows),
  args: `${group} ${rest} data.csv ${TARGETS[group]}`.split(" "),
});

export const workloads = [
  workload("Full regression tree", 200_000, "predict", "tree"),
  workload("Full regression tree with one row a leaf", 200_000, "predict", "tree --min-leaf 1"),
  workload("Boosting with early stopping", 100_000, "predict", "boost --split 60,40"),
];
