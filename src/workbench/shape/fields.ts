import type { Step } from "../../recipes/recipe.ts";
import type { OwnFields } from "../form/field.tsx";
import { isShapeStep } from "../project/methods.ts";
import { ColumnLines } from "./column-lines.tsx";
import { FilterControl } from "./filter.tsx";
import { ColumnsToBring, JoinKeys } from "./join.tsx";
import { NewColumns } from "./new-columns.tsx";
import { DateAndPeriod } from "./periods.tsx";
import { Renames } from "./renames.tsx";
import { SortKeys } from "./sorting.tsx";

const FEW_COLUMNS = { Control: ColumnLines };

const FIELDS = new Map<string, OwnFields>([
  [
    "shape filter",
    { where: { Control: FilterControl, marks: "bad-formula", help: "Text is compared without regard to its case." } },
  ],
  [
    "shape compute",
    {
      column: {
        Control: NewColumns,
        marks: "bad-formula",
        help: "Formulas are Excel's, with a column in brackets: [Units] * [Price]. A later one can use an earlier one.",
      },
    },
  ],
  ["shape columns", { drop: {}, rename: { Control: Renames, help: "" }, keep: {} }],
  ["shape sort", { by: { Control: SortKeys }, descending: null, descendingBy: null }],
  [
    "shape join",
    {
      with: {},
      on: {
        Control: JoinKeys,
        help: "The column that tells which rows belong together, in this table and in the second.",
      },
      keep: {
        help: "",
        choiceLabels: {
          left: "Every row of this table",
          matched: "Only rows with a match",
          all: "All rows of both tables",
        },
      },
      many: {},
      bring: { Control: ColumnsToBring },
    },
  ],
  [
    "shape group",
    {
      by: FEW_COLUMNS,
      time: { Control: DateAndPeriod, help: "A period is labelled by its first day. A week starts on Monday." },
      every: null,
      column: {
        Control: NewColumns,
        marks: "bad-formula",
        help: "A formula can combine them, as in SUM([Units] * [Price]) / ROWS().",
      },
      keepRows: {},
    },
  ],
  ["shape pivot", { by: FEW_COLUMNS }],
  ["shape unpivot", { inputs: {}, exclude: FEW_COLUMNS }],
  [
    "shape lag",
    {
      inputs: FEW_COLUMNS,
      lags: { help: "How far to look back: 1 is the period or row before. For several columns, type 1,12 or 1-3." },
      window: {},
      time: {},
      by: FEW_COLUMNS,
    },
  ],
]);

/** Undefined for a step that does not shape a table. */
export function shapeFieldsOf(step: Step): OwnFields | undefined {
  return "method" in step && isShapeStep(step) ? (FIELDS.get(step.method) ?? {}) : undefined;
}
