import type { Warning } from "../../base/problems.ts";
import { targetsOf } from "../../export/targets.ts";
import { type ColumnSpec, type Input, onePerColumn, specOf } from "../../models/inputs.ts";
import type { Model } from "../../models/model.ts";
import { columnsReadBy } from "../../models/usage.ts";
import type { StepResult } from "../../recipes/run.ts";
import type { ChartSection, Heading, NoteSection, Section } from "../../report/report.ts";
import { dataSection } from "../../report/sections.ts";
import { type Source, writtenColumns } from "../../table/table.ts";
import { shownFacts } from "../../writers/shown.ts";
import { type ColumnProfile, profileOf } from "./profile.ts";
import { columnsShown, type RowView, rowsOf } from "./rows.ts";

export interface FactsView extends Heading {
  readonly kind: "facts";
  readonly facts: readonly { readonly label: string; readonly text: string }[];
}

export interface TableView extends Heading {
  readonly kind: "table";
  readonly columns: readonly {
    readonly label: string;
    readonly isNumeric: boolean;
    /** The column shows each row's rerun options as command-line flags. */
    readonly holdsFlags: boolean;
    readonly profile?: ColumnProfile;
    /** In a step's own table, the step made it. */
    readonly isNew?: boolean;
  }[];
  readonly rowCount: number;
  /** The rest stay in the worker until they are scrolled to. */
  readonly firstRows: readonly RowView[];
  readonly appendix: boolean;
  readonly perRecord: boolean;
}

export type SectionView = NoteSection | FactsView | TableView | ChartSection;

/** A step's result, reduced to what the page needs. */
export interface StepView {
  readonly title: string;
  readonly warnings: readonly Warning[];
  readonly sections: readonly SectionView[];
  /** The table that it makes. */
  readonly table?: TableView;
  readonly columns: readonly ColumnProfile[];
  readonly source?: Source;
  readonly model?: {
    readonly method: string;
    /** The columns that it was fitted to. New records need only those that it uses. */
    readonly inputs: readonly { readonly name: string; readonly type: string; readonly isUsed: boolean }[];
    readonly exports: ReturnType<typeof targetsOf>;
  };
}

/** Stands for the step's own table among the ids of sections. */
const OWN_TABLE = "";
export const PAGE_ROWS = 100;

function sectionView(section: Section): SectionView {
  const { id, title, caption, captionDetail } = section;
  if (section.kind === "facts") {
    const facts = shownFacts(section).map((fact) => ({ label: fact.label, text: fact.textAt(0) }));
    return { id, title, caption, captionDetail, kind: "facts", facts };
  }
  if (section.kind !== "table") return section;
  return {
    id,
    title,
    caption,
    captionDetail,
    kind: "table",
    columns: columnsShown(section).map(({ label, isNumeric, source }) => {
      const holdsFlags = section.reruns !== undefined && ["settings", "command"].includes(source.key);
      return { label: holdsFlags ? "Settings" : label, isNumeric, holdsFlags };
    }),
    rowCount: section.rowCount,
    firstRows: rowsOf(section, { start: 0, count: PAGE_ROWS }),
    appendix: section.appendix === true,
    perRecord: section.perRecord === true,
  };
}

const ownTables = new WeakMap<StepResult, Section>();

export function sectionIn(result: StepResult, id: string): Section | undefined {
  if (id !== OWN_TABLE || !result.table) return result.report?.sections.find((section) => section.id === id);
  const section = ownTables.get(result) ?? { ...dataSection(result.table), id };
  ownTables.set(result, section);
  return section;
}

function ownTableView(result: StepResult): TableView | undefined {
  const section = sectionIn(result, OWN_TABLE);
  const view = section && sectionView(section);
  if (!result.table || view?.kind !== "table") return undefined;
  const own = new Set(result.table.columns);
  const profiles = writtenColumns(result.table).map((column) => (own.has(column) ? profileOf(column) : undefined));
  const data = sectionIn(result, "data");
  const added = new Set(data?.kind === "table" ? data.columns.flatMap(({ label, isNew }) => (isNew ? label : [])) : []);
  const columns = view.columns.map((column, at) => ({
    ...column,
    profile: profiles[at],
    isNew: added.has(column.label),
  }));
  return { ...view, columns };
}

function inputsOf(model: Model): NonNullable<StepView["model"]>["inputs"] {
  const used = columnsReadBy(model);
  return onePerColumn<Input | ColumnSpec>(model.inputs).map((input) => ({
    name: input.name,
    type: specOf(input).type,
    isUsed: used.some(({ name }) => name === input.name),
  }));
}

export function viewOf(result: StepResult): StepView {
  const { report, table, model } = result;
  return {
    title: report?.title ?? "Stored model",
    warnings: report?.warnings ?? [],
    sections: report?.sections.map(sectionView) ?? [],
    table: ownTableView(result),
    columns: table?.columns.map(profileOf) ?? [],
    source: table?.source,
    model: model && {
      method: model.method,
      inputs: inputsOf(model),
      exports: targetsOf(model),
    },
  };
}
