import type { Text } from "../base/message.ts";
import type { Rerun, Warning } from "../base/problems.ts";
import type { Cell, Column } from "../table/column.ts";
import type { Chart } from "./chart.ts";

/** What kind of number a value is. Writers choose its digits from this; the value itself is never rounded. */
export type NumberKind =
  /** Computed, and shown to a few significant digits. */
  | "measure"
  | "count"
  /** A log-likelihood, an AIC or the like, whose differences matter. */
  | "criterion"
  /** A fraction, shown as a percentage. */
  | "share"
  /** A fraction, shown with four decimals. */
  | "probability"
  | "pValue"
  /** The user's own data, or an id: shown as it is. */
  | "given";

export interface Field {
  /** Stable across releases, and means the same in every method. */
  readonly key: string;
  readonly label: string;
  readonly numbers: NumberKind;
}

export interface Fact extends Field {
  readonly value: Cell;
}

export interface ReportColumn extends Field {
  /** Long sections share the table's typed columns. */
  readonly cells: readonly Cell[] | Column;
  /** It repeats another column under a second key, for programs. People are shown it once. */
  readonly repeats?: boolean;
  /** The method made it, so it stays in view where a wide table is cut. */
  readonly isNew?: boolean;
  /** The cells as data, where they may refer to options. */
  readonly detail?: readonly Text[];
}

export interface Heading {
  /** Stable across releases, and unique in its report. */
  readonly id: string;
  readonly title: string;
  /** How to read the section. */
  readonly caption?: string;
  /** The caption as data, where it refers to options. */
  readonly captionDetail?: Text;
}

export interface NoteSection extends Heading {
  readonly kind: "note";
  readonly sentences: readonly string[];
  /** The sentences as data, where some refer to options or commands. */
  readonly detail?: readonly Text[];
}

export interface FactsSection extends Heading {
  readonly kind: "facts";
  readonly facts: readonly Fact[];
}

export interface TableSection extends Heading {
  readonly kind: "table";
  readonly columns: readonly ReportColumn[];
  readonly rowCount: number;
  /** It has a row for each record, so it may be very long. */
  readonly perRecord?: boolean;
  /** It is for looking things up, so it stands at the back of a report, and the terminal leaves it out. */
  readonly appendix?: boolean;
  /** Its rows are candidates that a reader will want to rank by one column or another. */
  readonly sortable?: boolean;
  /** For each row that stands for a model, the run that makes it the model. */
  readonly reruns?: readonly (Rerun | null)[];
  /** The key of a boolean column. Rows where it is true are marked. */
  readonly markedBy?: string;
  /** A chart of lines for each row. It is drawn small beside the row's first cell, and whole when the row is chosen. */
  readonly rowCharts?: readonly ChartSection[];
}

export interface ChartSection extends Heading {
  readonly kind: "chart";
  readonly chart: Chart;
}

export type Section = NoteSection | FactsSection | TableSection | ChartSection;

export type OptionValue = Cell | readonly Cell[];

export interface ReportWarning extends Warning {
  /** The kind of problem, in a few words. */
  readonly headline: string;
  /** The keys of the options that it refers to. */
  readonly options: readonly string[];
}

/** What a method found, as plain data. Writers turn it into text, pages and workbooks. */
export interface Report {
  /** The command, as in "predict linear". */
  readonly method: string;
  readonly title: string;
  /** The options that applied, defaults included. */
  readonly options: Readonly<Record<string, OptionValue>>;
  readonly warnings: readonly ReportWarning[];
  readonly sections: readonly Section[];
  /** The stored model, which a workbook keeps on a sheet. */
  readonly model?: object;
}

/** A method's contribution to a report, before it is assembled. */
export interface Narrative {
  readonly title: string;
  /** A few plain sentences that open the report. */
  readonly summary: readonly Text[];
  readonly warnings: readonly Warning[];
  readonly sections: readonly Section[];
}
