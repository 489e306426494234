import { listed, shortened } from "../../base/words.ts";
import { splitNamedFormula } from "../../expression/formula/named.ts";
import { tokensOf } from "../../expression/formula/tokens.ts";
import type { Unchecked } from "../../options/resolve.ts";
import type { Step } from "../../recipes/recipe.ts";
import { COLUMN_TYPES } from "../../table/column.ts";
import { conditionInWords, readFilter } from "../formula/filters.ts";

const LONGEST_TITLE = 60;

const textsIn = (...values: unknown[]): string[] => values.flat().filter((value) => typeof value === "string");

/** "Sort by Date and Region". Undefined without names. */
function naming(verb: string, names: readonly string[]): string | undefined {
  return names.length > 0 ? `${verb} ${listed([...new Set(names)], { most: 3 })}` : undefined;
}

const leftSides = (pairs: unknown): string[] => textsIn(pairs).map((pair) => pair.split("=")[0]);

function filterTitle({ where }: Unchecked): string | undefined {
  const [formula = ""] = textsIn(where);
  const conditions = readFilter(formula, () => COLUMN_TYPES)?.conditions;
  if (conditions?.length === 1) return `Keep where ${conditionInWords(conditions[0])}`;
  return naming(
    "Filter by",
    tokensOf(formula).flatMap(({ kind, value, isUnclosed }) => (kind === "column" && !isUnclosed ? value : [])),
  );
}

function columnsTitle({ keep, drop, rename }: Unchecked): string | undefined {
  const titles = textsIn(
    naming("Keep", textsIn(keep)),
    naming("Drop", textsIn(drop)),
    naming("Rename", leftSides(rename)),
  );
  return titles.length === 1 ? titles[0] : undefined;
}

const TITLES: Readonly<Record<string, (options: Unchecked) => string | undefined>> = {
  "shape filter": filterTitle,
  "shape compute": ({ column }) =>
    naming(
      "Compute",
      textsIn(column).flatMap((entry) => splitNamedFormula(entry)?.name ?? []),
    ),
  "shape columns": columnsTitle,
  "shape sort": ({ by }) => naming("Sort by", textsIn(by)),
  "shape distinct": ({ by }) => naming("One row for each", textsIn(by)),
  "shape join": ({ on }) => naming("Look up by", leftSides(on)),
  "shape group": ({ by, time, every }) => naming("Group by", textsIn(by, time && (every ?? time))),
  "shape pivot": ({ across }) => naming("Pivot across", textsIn(across)),
  "shape unpivot": ({ inputs }) => naming("Unpivot", textsIn(inputs)),
  "shape lag": ({ inputs }) => naming("Lag", textsIn(inputs)),
};

/** What a step that shapes a table does, in a few words. Undefined where its method's title says as much. */
export function shapeTitle(step: Step): string | undefined {
  const title = "method" in step && Object.hasOwn(TITLES, step.method) ? TITLES[step.method](step.options) : undefined;
  return title && shortened(title, LONGEST_TITLE);
}
