import { indexOfName, namesOf } from "../../base/names.ts";
import type { Warning } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { compileCondition } from "../../expression/formula/compile.ts";
import { parseFormula } from "../../expression/formula/parse.ts";
import { errorWarning } from "../../expression/formula/warnings.ts";
import { caseless } from "../../expression/functions/operators.ts";
import { either, equals } from "../../expression/build.ts";
import {
  absentValueWarning,
  describeFilter,
  noRowsWarning,
  soughtTexts,
  undecidedWarning,
} from "../../methods/shape/filter.ts";
import { levelsOf } from "../pushdown/values.ts";
import { Counts } from "./checks.ts";
import type { Shaped, StepPlanner } from "./step.ts";

/** Looks for each text that the formula compares a column with. */
function absentValues({ rows, schema }: Shaped, formula: string, counts: Counts): () => Promise<Warning[]> {
  const sought = soughtTexts(parseFormula({ formula })).flatMap(([typed, text]) => {
    const { name, type } = schema.columns[indexOfName(namesOf(schema.columns), typed)];
    if (type !== "text" || text === "") return [];
    const isEqual = either(equals(caseless({ op: "column", name, type }, text), caseless(text)), 1, 0);
    return { name, text, count: counts.count(`${rows.nameOf(isEqual)} = 1`) };
  });
  return async () => {
    const warnings = [];
    for (const { name, text } of sought.filter(({ count }) => count() === 0)) {
      const source = rows.sources.get(name);
      const isWhole = typeof source === "object" && rows.where.length === 0;
      const levels = isWhole ? await levelsOf(rows.relation, source) : undefined;
      warnings.push(absentValueWarning(name, text, levels?.categories.levels.map(String)));
    }
    return warnings;
  };
}

export const planFilter: StepPlanner = (input, options) => {
  const [{ rows, schema }, formula] = [input, String(options.where)];
  const condition = compileCondition({ formula, option: "where" }, schema);
  const truth = rows.nameOf(condition.value);
  return {
    rows: rows.filtered(condition),
    schema: { ...schema },
    async measure(control) {
      startStep(control, "Filtering in the database");
      const counts = new Counts(rows);
      const [all, kept, undecided] = [undefined, `${truth} = 1`, `${truth} IS NULL`].map((test) => counts.count(test));
      const gaps = schema.columns
        .filter(({ name }) => condition.reads.includes(name))
        .map((column) => ({ name: column.name, count: counts.missing(column, `${truth} IS NULL`) }));
      const [errors, strays] = [counts.errors(condition.value), counts.strays(condition.reads)];
      const absent = absentValues(input, formula, counts);
      await counts.run();
      return {
        title: "Filtered rows",
        summary: [describeFilter(condition)],
        rowsIn: all(),
        rowsOut: kept(),
        warnings: [
          ...strays(),
          ...(kept() === 0 ? [noRowsWarning()] : []),
          ...(await absent()),
          ...(errors().length > 0 ? [errorWarning("", errors())] : []),
          ...(undecided() > 0
            ? [undecidedWarning(undecided(), "", namesOf(gaps.filter(({ count }) => count() > 0)))]
            : []),
        ],
      };
    },
  };
};
