import type { ReactNode } from "react";
import { indexOfName, namesOf } from "../../base/names.ts";
import { compileFormulas } from "../../expression/formula/compile.ts";
import { joinNamedFormula, splitNamedFormula } from "../../expression/formula/named.ts";
import type { Step } from "../../recipes/recipe.ts";
import { ColumnSelect, Lines } from "../form/lines.tsx";
import { type ControlProps, textsOf, useScope } from "../form/scope.ts";
import { unlessEmpty, useEdited } from "../form/use-edited.ts";
import { Worded } from "../form/worded.tsx";
import { type ChosenSummary, readSummary, STATISTICS, summaryFormula, summaryName } from "../formula/summaries.ts";
import { mistakeIn } from "../formula/syntax.ts";
import { formOf } from "../project/methods.ts";
import { FormulaField } from "./formula-field.tsx";
import { usePreview } from "./previewing.tsx";
import { newColumnNamer, useOpeningColumn } from "./starting.ts";

interface NewColumn {
  /** Empty for the name that is proposed. */
  readonly name: string;
  readonly formula: string;
  /** Where the formula is chosen from lists. */
  readonly summary?: ChosenSummary;
}

const SHOWN_VALUES = 4;

const withSummary = (line: NewColumn, summary: ChosenSummary): NewColumn => ({
  ...line,
  summary,
  formula: summaryFormula(summary),
});

function lineOf(entry: string, isForGroups: boolean): NewColumn {
  const { name, formula } = splitNamedFormula(entry) ?? { name: "", formula: entry };
  const summary = isForGroups ? readSummary(formula) : undefined;
  return { name: summary && name === summaryName(summary) ? "" : name, formula, summary };
}

/** A proposed name never replaces a column. */
function namesFor(lines: readonly NewColumn[], columns: readonly string[]): string[] {
  const freeName = newColumnNamer([...columns, ...lines.map(({ name }) => name)]);
  return lines.map(({ name, summary }) => name.trim() || freeName(summary && summaryName(summary)));
}

function groupKeysOf(step: Step): readonly string[] | "all" {
  const { by, time, keepRows } = formOf(step).values;
  return keepRows === true ? "all" : [...textsOf(by), ...textsOf(time)];
}

function FirstValues({ name }: { name: string }): ReactNode {
  const { reply, error } = usePreview();
  const columns = error === undefined ? (reply?.columns ?? []) : [];
  const cells = columns[indexOfName(namesOf(columns), name)]?.cells ?? [];
  const shown = [
    ...cells.slice(0, SHOWN_VALUES).map((cell) => cell || "(blank)"),
    ...(cells.length > SHOWN_VALUES ? ["…"] : []),
  ];
  return cells.length > 0 && <small className="first-values">Gives {shown.join(" · ")}</small>;
}

function SummaryChoice({
  name,
  line,
  onChange,
}: {
  name: string;
  line: NewColumn;
  onChange: (line: NewColumn) => void;
}): ReactNode {
  const [{ columns }, { summary }] = [useScope(), line];
  const suiting = (accepts: readonly string[]): typeof columns => columns.filter(({ type }) => accepts.includes(type));
  const choose = (at: number): void => {
    const statistic = STATISTICS.at(at);
    if (!statistic) return onChange({ ...line, summary: undefined });
    const column = suiting(statistic.accepts).find((one) => one.name === summary?.column)?.name ?? "";
    onChange(withSummary(line, { statistic, column }));
  };
  return (
    <div className="entry">
      <select
        aria-label={`${name}: statistic`}
        value={summary?.statistic.label ?? "A formula"}
        onChange={({ target }) => choose(target.selectedIndex)}
      >
        {[...STATISTICS.map(({ label }) => label), "A formula"].map((label) => (
          <option key={label}>{label}</option>
        ))}
      </select>
      {summary && summary.statistic.accepts.length > 0 && (
        <>
          of
          <ColumnSelect
            label={`${name}: column`}
            columns={suiting(summary.statistic.accepts)}
            chosen={summary.column}
            onChoose={(column) => onChange(withSummary(line, { ...summary, column }))}
          />
        </>
      )}
    </div>
  );
}

/** Columns that formulas make, of each row or of each group. A group's may be chosen from lists instead. */
export function NewColumns(props: ControlProps): ReactNode {
  const [{ columns, step }, opening] = [useScope(), useOpeningColumn()];
  const [isForGroups, old] = [props.option.value.formula === "group", namesOf(columns)];
  const blank: NewColumn = {
    name: "",
    formula: "",
    summary: isForGroups ? { statistic: STATISTICS[0], column: "" } : undefined,
  };
  const sourcesOf = (lines: readonly NewColumn[]): { name: string; formula: string }[] =>
    namesFor(lines, old).flatMap((name, at) =>
      lines[at].formula.trim() === "" ? [] : { name, formula: lines[at].formula },
    );
  const [edited, setLines] = useEdited(
    props,
    (): readonly NewColumn[] => textsOf(props.value ?? props.option.default).map((entry) => lineOf(entry, isForGroups)),
    (lines) => unlessEmpty(sourcesOf(lines).map(({ name, formula }) => joinNamedFormula(name, formula))),
  );
  const lines = edited.length > 0 ? edited : [blank];
  const [names, groupKeys] = [namesFor(lines, old), isForGroups ? groupKeysOf(step) : undefined];
  const mistake =
    columns.length > 0 ? mistakeIn(() => compileFormulas(sourcesOf(lines), { columns, groupKeys })) : undefined;

  const draw = (line: NewColumn, set: (line: NewColumn) => void, label: string, at: number): ReactNode => {
    const earlier = names.slice(0, at).filter((name) => !old.includes(name));
    const ownMistake = mistake?.formula === line.formula ? mistake : undefined;
    const isReplacing = typeof groupKeys !== "object" && indexOfName(old, names[at]) >= 0;
    const nameField = (
      <label className="entry">
        <small>Name</small>
        <input
          aria-label={`${label}: name`}
          autoComplete="off"
          placeholder={names[at]}
          value={line.name}
          onChange={({ target }) => set({ ...line, name: target.value })}
        />
      </label>
    );
    return (
      <>
        {isForGroups ? <SummaryChoice name={label} line={line} onChange={set} /> : nameField}
        {line.summary ? (
          ownMistake && (
            <p className="fault">
              <Worded text={ownMistake.reason} step={step} isQuiet />
            </p>
          )
        ) : (
          <FormulaField
            label={`${label}: formula`}
            formula={line.formula}
            vocabulary={{ columns: [...columns, ...earlier.map((name) => ({ name }))], isForGroups }}
            mistake={ownMistake}
            example="Type a column or a function"
            takesFocus={opening !== undefined && !isForGroups && lines.length === 1}
            onChange={(formula) => set({ ...line, formula })}
          >
            {line.formula.trim() !== "" && <FirstValues name={names[at]} />}
          </FormulaField>
        )}
        {isForGroups && nameField}
        {isReplacing && <small>This replaces the column of that name.</small>}
      </>
    );
  };
  return (
    <Lines
      {...props}
      noun={isForGroups ? "Summary" : "Column"}
      lines={lines}
      blank={blank}
      onChange={setLines}
      isFramed
    >
      {draw}
    </Lines>
  );
}
