import { ancestry, levelOrder } from "../../algorithms/trees/tree.ts";
import { columnLetters } from "../../table/address.ts";
import { DAY, serialFromDate } from "../../table/dates.ts";
import { inRuns } from "../../expression/build.ts";
import {
  type Case,
  type Condition,
  type Expression,
  isReading,
  LARGEST_EXPONENT,
  type CellReading,
  isOperation,
  isText,
  type TextSearch,
  type TreeWalk,
  type Variable,
} from "../../expression/graph.ts";
import { SPACES, type TextVariant, spellingsOf } from "../../expression/spellings.ts";
import { CALLS, MISSING, REPEATING } from "./calls.ts";
import { LABELS, type ModelSheet, type ModelSheetTable } from "./model-sheet.ts";

/** Stands for the row's number in a formula. A user's text is in a cell, unless it is short and plain. */
export const ROW = "#";
const PLAIN_TEXT = /^[A-Za-z\d .,:%$/-]{0,40}$/;

// Excel allows 8,192 characters, 64 levels of nesting and 255 arguments. A formula has one long part at most.
const [LONGEST_PART, MOST_BRANCHES, MOST_ARGUMENTS] = [3000, 25, 200];
const LONGEST_ARGUMENT = 300;

export const inRow = (column: number): string => `$${columnLetters(column)}${ROW}`;

export interface FormulaColumn {
  readonly label: string;
  readonly formula: string;
}

function literal(value: number | null): string {
  return value === null ? MISSING : String(value).toUpperCase();
}

/** A cell's text with plain spaces for those of every kind. CHAR depends on the system beyond 127. */
function withPlainSpaces(cell: string): string {
  return SPACES.filter((code) => code !== 32).reduce((text, code) => {
    return `SUBSTITUTE(${text},${code < 32 ? `CHAR(${code})` : `"${String.fromCodePoint(code)}"`}," ")`;
  }, cell);
}

/** TRIM would also merge the inner spaces. `spaced` is the cell with plain spaces. */
function withoutOuterSpaces(cell: string, spaced: string): string {
  const [first, last] = [`LEFT(TRIM(${spaced}))`, `RIGHT(TRIM(${spaced}))`];
  const count = `LEN(${spaced})-LEN(SUBSTITUTE(${spaced},${last},""))`;
  const end = `FIND(CHAR(9),SUBSTITUTE(${spaced},${last},CHAR(9),${count}))`;
  return `IF(TRIM(${spaced})="","",MID(LEFT(${cell},${end}),FIND(${first},${spaced}),LEN(${cell})))`;
}

/** The helper columns of the calculator: one for each value, and more where a formula would pass Excel's limits. */
export class HelperColumns {
  readonly columns: FormulaColumn[] = [];
  /** For each input that is text, the range that lists its categories. */
  readonly choices = new Map<number, string>();
  private readonly cells = new Map<Variable, string>();
  /** By their formulas, the helper cells that several readings use. */
  private readonly shared = new Map<string, string>();
  private readonly texts = new Map<string, string>();
  private readonly model: ModelSheet;
  private readonly inputNames: readonly string[];
  private readonly firstColumn: number;
  /** Of the value that is being written: its name, and when it is missing. */
  private current = { name: "", absences: new Array<string>() };

  constructor(model: ModelSheet, inputNames: readonly string[], firstColumn: number) {
    this.model = model;
    this.inputNames = inputNames;
    this.firstColumn = firstColumn;
  }

  cellOf(value: Variable): string {
    const cell = this.cells.get(value);
    if (cell === undefined) throw new Error(`${value.name} is used before it is computed.`);
    return cell;
  }

  /** `skipIf` is a formula that is true where the row does not need the value, which is then left empty. */
  add(value: Variable, skipIf: string): void {
    const { name, definition, needs } = value;
    if (isReading(definition)) {
      this.current = { name, absences: [] };
      this.cells.set(value, this.place(this.read(definition), name));
      return;
    }
    this.current = { name, absences: [skipIf] };
    if (needs.length > 0) {
      const counts = inRuns(needs, MOST_ARGUMENTS).map((run) => `COUNT(${run.map((one) => this.cellOf(one)).join()})`);
      const count = counts.length === 1 ? counts[0] : this.added(counts.map((one) => this.place(one)));
      this.current.absences.push(`${count}<${needs.length}`);
    }
    this.cells.set(value, this.place(this.write(definition), name));
  }

  private place(formula: string, label = `Part of ${this.current.name}`): string {
    const guarded = this.current.absences.reduceRight((inner, test) => `IF(${test},${MISSING},${inner})`, formula);
    this.columns.push({ label, formula: guarded });
    return inRow(this.firstColumn + this.columns.length - 1);
  }

  private placeOnce(formula: string, label: string): string {
    const cell = this.shared.get(formula) ?? this.place(`IFERROR(${formula},${MISSING})`, label);
    this.shared.set(formula, cell);
    return cell;
  }

  private text(text: string): string {
    if (PLAIN_TEXT.test(text)) return `"${text}"`;
    const table: ModelSheetTable = { title: "Text in a formula", rowHeading: "Text", rows: [text], columns: [] };
    const cell = this.texts.get(text) ?? this.model.cell(table, 0, LABELS);
    this.texts.set(text, cell);
    return cell;
  }

  /** `text` is a cell, or short. It is trimmed already if it is from an `input`, whose cells then offer the categories. */
  private position(reading: TextSearch, text: string, name: string, input?: number): string {
    const [{ texts, matching, otherwise }, { exact, lower }] = [reading, spellingsOf(reading)];
    const among = (title: string, spellings: readonly TextVariant[], subject: string): string[] => {
      if (spellings.length === 0) return [];
      const [rows, values] = [spellings.map(([one]) => one), spellings.map(([, position]) => position)];
      const table: ModelSheetTable = { title, rowHeading: "Text", rows, columns: [{ label: "Number", values }] };
      if (spellings === exact && input !== undefined)
        this.choices.set(input, this.model.range(table, LABELS, texts.length));
      // MATCH would ignore case and take * and ? for wildcards.
      return [`SUMPRODUCT(MAX(EXACT(${this.model.range(table, LABELS)},${subject})*${this.model.range(table, 0)}))`];
    };
    const title = matching === "folded" ? `Codes for a gap in ${name}` : `Categories of ${name}, in lower case`;
    // A text that is listed twice has the same number each time.
    const numbers = [
      ...among(`Categories of ${name}`, exact, text),
      ...among(title, lower, `LOWER(${input === undefined ? `TRIM(${text})` : text})`),
    ];
    const found = `IF(${text}="",${MISSING},MAX(${numbers.join() || 0}))`;
    if (otherwise === 0) return found;
    const number = this.place(found, `Number of ${name}`);
    return `IF(N(${number})=0,${MISSING},${number})`;
  }

  private read(reading: CellReading): string {
    const [cell, name] = [inRow(reading.input), this.inputNames[reading.input]];
    const spaced = this.placeOnce(withPlainSpaces(cell), `${name}, as text`);
    const trimmed = (): string => this.placeOnce(withoutOuterSpaces(cell, spaced), `${name}, trimmed`);
    if (reading.op === "cell") return trimmed();
    if (reading.op === "text")
      return this.position(reading, reading.matching === "folded" ? `TRIM(${spaced})` : trimmed(), name, reading.input);
    const [text, lower] = [`TRIM(${spaced})`, `LOWER(TRIM(${spaced}))`];
    if (reading.op === "number") {
      const ofText = `IF(OR(${lower}="yes",${lower}="true"),1,IF(OR(${lower}="no",${lower}="false"),0,VALUE(${text})))`;
      const bounded = `IF(ABS(${cell})>${literal(reading.largest)},${MISSING},${cell}*1)`;
      return `IFERROR(IF(OR(ISNUMBER(${cell}),ISLOGICAL(${cell})),${bounded},${ofText}),${MISSING})`;
    }
    const serial = `IF(ISNUMBER(${cell}),${cell},VALUE(${text}))`;
    return `IFERROR(ROUND((${serial}-${serialFromDate(0, false)})*${DAY},0)/${DAY},${MISSING})`;
  }

  private added(terms: readonly string[]): string {
    return terms.reduce((total, term) => {
      const soFar = total.length + term.length > LONGEST_PART ? this.place(total) : total;
      return soFar + (term.startsWith("-") ? "" : "+") + term;
    });
  }

  private condition(when: Condition): string {
    if (when.test === "missing") return `${this.cellOf(when.of)}=${MISSING}`;
    const [left, right] = [this.write(when.left), this.write(when.right)];
    if (!isText(when.left) || (when.test !== "=" && when.test !== "<>")) return left + when.test + right;
    return when.test === "=" ? `EXACT(${left},${right})` : `NOT(EXACT(${left},${right}))`;
  }

  private chosen(branches: readonly Case[], otherwise: Expression): string {
    return inRuns(branches, MOST_BRANCHES).reduceRight((rest, run, at) => {
      const formula = run.reduceRight((inner, { when, gives }) => {
        return `IF(${this.condition(when)},${this.write(gives)},${inner})`;
      }, rest);
      return at === 0 ? formula : this.place(formula);
    }, this.write(otherwise));
  }

  /** The nodes stand in a table, and each helper column takes one step down it. A leaf leads to itself. */
  private walked({ splits, size, features, mayBeMissing, outcome }: TreeWalk): string {
    if (size === 0) return literal(outcome(0));
    const nodes = levelOrder(splits, size);
    const rowOf = new Map(nodes.map((node, at) => [node, at + 1]));
    const used = [...new Set(splits.input.slice(0, size))];
    const column = (
      label: string,
      ofSplit: HelperColumn,
      ofLeaf: HelperColumn = () => null,
    ): ModelSheetTable["columns"][number] => {
      return { label, values: nodes.map((node) => (node < size ? ofSplit : ofLeaf)(node)) };
    };
    const cutAs = (type: "number" | "object") => (node: number) => {
      const cut = splits.cut[node];
      if (typeof cut !== type) return null;
      return typeof cut === "number" ? cut : `|${cut.map((level) => level + 1).join("|")}|`;
    };
    const own: HelperColumn = (node) => rowOf.get(node) ?? null;
    const takesGaps = used.some((input) => mayBeMissing[input]);
    const sideOfGaps = (node: number): readonly number[] => (splits.missingLeft?.[node] ? splits.left : splits.right);
    const table: ModelSheetTable = {
      title: "Tree",
      rowHeading: "Row",
      rows: nodes.map((node, at) => `${at + 1}: ${node < size ? features[splits.input[node]].name : "a leaf"}`),
      columns: [
        column(
          "Tree input",
          (node) => used.indexOf(splits.input[node]) + 1,
          () => 1,
        ),
        column("Left up to", cutAs("number")),
        column("Left for categories", cutAs("object")),
        column("Row on the left", (node) => own(splits.left[node]), own),
        column("Row on the right", (node) => own(splits.right[node]), own),
        column(this.current.name, () => null, outcome),
        ...(takesGaps ? [column("Row if missing", (node) => own(sideOfGaps(node)[node]), own)] : []),
      ],
    };
    const inputs = used.map((input, at) => this.place(this.cellOf(features[input]), `Tree input ${at + 1}`));
    const { depths } = ancestry(splits);
    let row = "1";
    const entry = (at: number): string => `INDEX(${this.model.range(table, at)},${row})`;
    for (let step = 1; step <= depths[nodes[nodes.length - 1]]; step++) {
      const value = `INDEX(${inputs[0]}:${inputs[inputs.length - 1]},1,${entry(0)})`;
      const goesLeft = `IF(${entry(2)}="",${value}<=${entry(1)},ISNUMBER(FIND("|"&${value}&"|",${entry(2)})))`;
      const next = `IF(${goesLeft},${entry(3)},${entry(4)})`;
      row = this.place(takesGaps ? `IF(${value}=${MISSING},${entry(6)},${next})` : next, `Row after step ${step}`);
    }
    return entry(5);
  }

  private operand(expression: Expression, loose: readonly string[] = ["sum", "times", "over", "negate"]): string {
    const formula = this.write(expression);
    return isOperation(expression) && loose.includes(expression.op) ? `(${formula})` : formula;
  }

  /** A long formula gets a cell of its own. It may be in a branch that is not taken, and fail there. */
  private short(expression: Expression, longest = LONGEST_ARGUMENT): string {
    const formula = this.write(expression);
    return formula.length > longest ? this.place(`IFERROR(${formula},${MISSING})`) : formula;
  }

  private write(expression: Expression): string {
    if (expression === null || typeof expression === "number") return literal(expression);
    if (typeof expression === "string") return this.text(expression);
    switch (expression.op) {
      case "value":
        return this.cellOf(expression);
      case "error":
        return MISSING;
      case "coalesce": {
        const cell = this.cellOf(expression.of);
        return `IF(${cell}=${MISSING},${this.short(expression.otherwise)},${cell})`;
      }
      case "call": {
        const longest = REPEATING.includes(expression.name) ? 40 : LONGEST_ARGUMENT;
        return CALLS[expression.name](...expression.args.map((argument) => this.short(argument, longest)));
      }
      case "label": {
        const table: ModelSheetTable = {
          title: this.current.name,
          rowHeading: "Text",
          rows: expression.texts,
          columns: [],
        };
        return `INDEX(${this.model.range(table, LABELS)},${this.cellOf(expression.of)})`;
      }
      case "position":
        return this.position(expression, this.cellOf(expression.of), expression.of.name);
      case "constant":
        return this.model.cell(expression.table, expression.row, expression.column);
      case "pick":
        return `INDEX(${this.model.range(expression.table, expression.column)},${this.cellOf(expression.of)})`;
      case "find": {
        const { of, table, column, otherwise } = expression;
        return `IFERROR(MATCH(${this.cellOf(of)},${this.model.range(table, column)},0),${literal(otherwise)})`;
      }
      case "choose":
        return this.chosen(expression.branches, expression.otherwise);
      case "tree":
        return this.walked(expression);
      case "sum":
        return this.added(expression.terms.map((term) => this.operand(term, ["sum"])));
      case "max":
      case "min": {
        const call = (parts: readonly string[]): string => `${expression.op.toUpperCase()}(${parts.join()})`;
        const runs = inRuns(expression.terms, MOST_ARGUMENTS).map((run) => call(run.map((term) => this.write(term))));
        return runs.length === 1 ? runs[0] : call(runs.map((run) => this.place(run)));
      }
      case "times":
      case "over":
        return `${this.operand(expression.left, ["sum"])}${expression.op === "times" ? "*" : "/"}${this.operand(expression.right)}`;
      case "negate":
        return `-${this.operand(expression.of)}`;
      case "square":
        return `${this.operand(expression.of)}^2`;
      case "exp": {
        const exponent = this.write(expression.of);
        return `IF(${exponent}<-${LARGEST_EXPONENT},0,EXP(MIN(${exponent},${LARGEST_EXPONENT})))`;
      }
      case "floor":
        return `INT(${this.write(expression.of)})`;
      case "sqrt":
      case "abs":
      case "ln":
        return `${expression.op.toUpperCase()}(${this.write(expression.of)})`;
      default:
        throw new Error(`A calculator has no ${expression.op}.`);
    }
  }
}

type HelperColumn = (node: number) => number | string | null;
