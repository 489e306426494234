import type { Method } from "../pipeline/method.ts";
import { associate } from "./associate/associate.ts";
import { cluster } from "./cluster/group.ts";
import { explore } from "./explore/group.ts";
import { forecast } from "./forecast/group.ts";
import { inspect } from "./inspect.ts";
import { classify, predict } from "./learners.ts";
import { oversample } from "./partition/oversample.ts";
import { standard } from "./partition/standard.ts";
import { time } from "./partition/time.ts";
import { sample } from "./sample.ts";
import { score } from "./score.ts";
import { shape } from "./shape/index.ts";
import { transform } from "./transform/group.ts";

/** Every method, by group. The command line, the library, the docs and the contract tests all start here. */
export const catalogue = {
  inspect,
  shape,
  sample,
  partition: { standard, oversample, time },
  explore,
  transform,
  cluster,
  predict,
  classify,
  forecast,
  associate,
  score,
};

export const GROUP_PURPOSES: Readonly<Record<string, string>> = {
  shape: "Filter, compute, join, total and reshape tables",
  partition: "Divide the rows into training, validation and test sets",
  explore: "Draw charts, and find which columns go together",
  transform: "Clean, recode or reduce columns",
  cluster: "Find groups of similar records",
  forecast: "Forecast a series in time",
  predict: "Fit a model that predicts a number",
  classify: "Fit a model that predicts a class",
};

export const allMethods: readonly Method[] = Object.values(catalogue).flatMap((entry): Method[] => {
  return "command" in entry ? [entry] : Object.values(entry);
});

export const methodNamed = (command: string): Method | undefined => allMethods.find((one) => one.command === command);

export const groupOf = ({ command }: Method): string => command.split(" ")[0];
