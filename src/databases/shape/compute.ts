import { startStep } from "../../base/task.ts";
import { compileFormulas } from "../../expression/formula/compile.ts";
import { readNamedFormulas } from "../../expression/formula/named.ts";
import { errorWarning } from "../../expression/formula/warnings.ts";
import { computeOptions, describeCompute, planCompute } from "../../methods/shape/compute.ts";
import { optionsAmong, resolveOptions } from "../../options/resolve.ts";
import { Counts } from "./checks.ts";
import { standIn, type StepPlanner } from "./step.ts";

export const planFormulas: StepPlanner = ({ rows, schema }, options) => {
  const settings = resolveOptions(computeOptions, optionsAmong(options, computeOptions));
  const model = planCompute(schema, settings);
  const formulas = compileFormulas(readNamedFormulas(settings.column, "column"), schema);
  // A later formula takes the place of a column of its name.
  const made = [...new Map(formulas.map((formula) => [formula.name, formula])).values()];
  const columns = [...new Map([...schema.columns, ...made.map(standIn)].map((one) => [one.name, one])).values()];
  return {
    rows: rows.computed(made),
    schema: { ...schema, columns },
    model,
    transforms: [{ stored: model, applied: model }],
    async measure(control) {
      startStep(control, "Computing in the database");
      const counts = new Counts(rows);
      const [all, strays] = [counts.count(), counts.strays(formulas.flatMap(({ reads }) => reads))];
      const filled = made.map(({ value }) => counts.count(rows.isFilled(rows.finite(value))));
      const errors = made.map(({ value }) => counts.errors(value));
      await counts.run();
      const gaps = made.map(({ name, type }, at) => ({ name, type, missing: all() - filled[at]() }));
      return {
        ...describeCompute(schema, model, gaps),
        rowsIn: all(),
        rowsOut: all(),
        newCount: columns.length - schema.columns.length,
        warnings: [
          ...strays(),
          ...made.flatMap(({ name }, at) => (errors[at]().length > 0 ? errorWarning(name, errors[at]()) : [])),
        ],
      };
    },
  };
};
