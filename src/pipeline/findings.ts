import type { Warning } from "../base/problems.ts";
import type { Metrics } from "../learning/outcome.ts";
import type { Model } from "../models/model.ts";
import type { Reshaping } from "../models/parts.ts";
import type { Narrative } from "../report/report.ts";
import type { Table } from "../table/table.ts";
import type { AppliedTransform, LineageStep } from "./lineage.ts";

/** What a method returns. The source, the options and the reader's warnings are added afterwards. */
export interface Findings extends Narrative {
  /** The reader's warnings, or their codes, that do not apply to the way this method used the table. */
  readonly dismissedWarnings?: readonly (Warning | string)[];
  readonly table: Table;
  readonly model?: Model;
  readonly metrics?: Metrics<unknown>;
  /** The transforms whose columns it left in `table`. */
  readonly transforms?: readonly AppliedTransform[];
  readonly uncarried?: LineageStep["uncarried"];
  /** For a new table: what its rows stand for, or that they are of the same kind as the input's. */
  readonly rowShape?: Omit<Reshaping, "method"> | "same";
}

/** For a method that treats each record on its own, so that a table too large for memory can pass through it. */
export interface BatchRun {
  /** How many columns it adds, where those may be so many that batches have to be shorter. */
  readonly addedColumns?: number;
  add(batch: Table): Promise<Table>;
  /** Reports on all the batches. Per-record sections hold the first batch only. */
  finish(): Findings;
}
