import { msg } from "../../base/message.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { counted, roughly } from "../../base/words.ts";
import type { Arithmetic, RawInput } from "../../expression/graph.ts";
import { collectBytes } from "../../formats/source.ts";
import { escapeXml } from "../../formats/xml/escape.ts";
import type { Model } from "../../models/model.ts";
import { areaAddress, columnLetters } from "../../table/address.ts";
import { widthOf, wrapped } from "../../writers/text-width.ts";
import { type CellContext, dateFormat } from "../../writers/workbook/cells.ts";
import { newWorkbookPieces } from "../../writers/workbook/package.ts";
import { LINE_POINTS, rowXml, SheetBuilder } from "../../writers/workbook/sheet.ts";
import type { Style } from "../../writers/workbook/styles.ts";
import { arithmeticOf, subjectOf } from "../arithmetic/describe.ts";
import { targetsOf } from "../targets.ts";
import { type Calculator, calculatorOf } from "./calculator.ts";
import { ROW } from "./working.ts";

/** A workbook with more takes minutes to open. */
const MOST_FORMULAS = 5_000_000;

/** Text cells keep the zeros of a code such as 007. */
const INPUT_FORMATS = { number: "General", boolean: "General", text: "@", date: dateFormat(false) };
const RESULT_STYLES: Readonly<Record<Calculator["results"][number]["kind"], Style>> = {
  measure: { format: "#,##0.00##", align: "right" },
  probability: { format: "0.0000", align: "right" },
  whole: { align: "right" },
  class: { align: "right" },
  note: { align: "left", isIndented: true },
};

interface CalculatorPage {
  readonly title: string;
  readonly warnings: readonly Warning[];
  readonly rows: number;
}

function calculatorSheet(
  inputs: readonly RawInput[],
  { results, working, choices }: Calculator,
  { title, warnings, rows }: CalculatorPage,
  context: CellContext,
): SheetBuilder {
  const columns: { label: string; style: Style; formula?: string }[] = [
    ...inputs.map(({ name, type, hasTime }) => {
      const format = hasTime ? dateFormat(true) : INPUT_FORMATS[type];
      const align = type === "text" ? "left" : "right";
      return { label: name, style: { format, fill: "marked", align, isIndented: true } as const };
    }),
    ...results.map((result) => ({ ...result, style: RESULT_STYLES[result.kind] })),
    ...working.map((column) => ({ ...column, style: { font: "aside", align: "right" } as const })),
  ];
  const firstWorking = inputs.length + results.length;
  const widths = columns.map(({ label }, at) => {
    return at === firstWorking - 1 ? 64 : Math.min(24, Math.max(inputs.at(at)?.hasTime ? 22 : 14, widthOf(label) + 4));
  });
  const sheet = new SheetBuilder("Calculator", context, widths);
  sheet.heading(title, "title");
  sheet.paragraph(
    "Type or paste records into the yellow cells. For more rows, copy the last one down. The grey columns on the right show the working, and the fitted numbers are on the sheet Model.",
  );
  for (const { message } of warnings) sheet.paragraph(message, { fill: "warning" });
  sheet.row++;
  const headings = columns.map(({ label, style: { align, isIndented } }, at) => {
    const look: Style = at < firstWorking ? { font: "header", fill: "header" } : { font: "aside", isRuled: true };
    return sheet.cell(at, label, { ...look, align, isIndented, wraps: true, isAtFoot: true });
  });
  const lines = columns.reduce((most, { label }, at) => Math.max(most, wrapped(label, widths[at] - 3).length), 1);
  sheet.addRow(headings.join(""), Math.min(lines, 4) * LINE_POINTS + 3);

  const top = (sheet.frozenRows = sheet.row);
  const cells = columns.map(({ style, formula }, at) => {
    const start = `<c r="${columnLetters(at)}${ROW}" s="${context.styles.indexOf({ ...style, isRuled: true })}"`;
    // XML escapes contain #, the row placeholder, so the formula is split at the placeholders before it is escaped.
    return formula === undefined
      ? [`${start}/>`.split(ROW)]
      : [`${start}><f>`.split(ROW), formula.split(ROW).map(escapeXml), ["</f></c>"]];
  });
  const templates = cells.flat();
  function* body(): Generator<string> {
    for (let row = top; row < top + rows; row++)
      yield rowXml(row, templates.map((parts) => parts.join(String(row + 1))).join(""));
  }
  sheet.addRows(rows, body());
  for (const [input, range] of choices)
    sheet.dropDowns.push({ area: areaAddress({ top, left: input, bottom: top + rows - 1, right: input }), range });
  return sheet;
}

/** A workbook whose formulas score the records that are typed into it. */
export function calculatorWorkbook(
  model: Model,
  rows: number,
  warnings: readonly Warning[],
  pace: Pace,
): Promise<Uint8Array<ArrayBuffer>> {
  const arithmetic = arithmeticOf(model);
  if (!targetsOf(model).includes("formula")) {
    const message = msg`A "${model.method}" model cannot be exported as formulas: each record would need helper cells for every level of every tree. Use --as sql, or export a single tree.`;
    throw new Refusal("cannot-export", message, "as");
  }
  return workbookOf(arithmetic, { title: `Calculator for the ${subjectOf(model)}`, warnings, rows }, pace);
}

export function workbookOf(arithmetic: Arithmetic, page: CalculatorPage, pace: Pace): Promise<Uint8Array<ArrayBuffer>> {
  const [calculator, { rows }] = [calculatorOf(arithmetic), page];
  const width = calculator.results.length + calculator.working.length;
  if (width * rows > MOST_FORMULAS) {
    const message = msg`${counted(rows, "row")} of ${counted(width, "formula")} would pass the limit of ${roughly(MOST_FORMULAS)}. Use --rows ${Math.floor(MOST_FORMULAS / width)} or fewer, or apply the model with "score".`;
    throw new Refusal("too-large-to-write", message, "rows");
  }
  const sheets = (context: CellContext): SheetBuilder[] => [
    calculatorSheet(arithmetic.inputs, calculator, page, context),
    calculator.model.build(context),
  ];
  // No formula has a stored result.
  return collectBytes(newWorkbookPieces(sheets, pace, { calculatesOnLoad: true }));
}
