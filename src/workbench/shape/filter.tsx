import { type ReactNode, useState } from "react";
import { counted, roughly } from "../../base/words.ts";
import { compileCondition } from "../../expression/formula/compile.ts";
import type { ColumnProfile } from "../engine/profile.ts";
import { ColumnSelect, Lines } from "../form/lines.tsx";
import { type ControlProps, textOf, useScope } from "../form/scope.ts";
import { useEdited } from "../form/use-edited.ts";
import {
  COMPARISONS,
  type Comparison,
  type Condition,
  conditionFormula,
  type Filter,
  filterFormula,
  readFilter,
} from "../formula/filters.ts";
import { mistakeIn } from "../formula/syntax.ts";
import { FormulaField } from "./formula-field.tsx";
import { usePreview } from "./previewing.tsx";
import { useOpeningColumn } from "./starting.ts";
import { ValueList } from "./value-list.tsx";

function conditionOn(name: string, columns: readonly ColumnProfile[]): Condition {
  const type = columns.find((column) => column.name === name)?.type;
  return { column: name, comparison: type && COMPARISONS[type][0], values: [] };
}

interface LineProps {
  readonly name: string;
  readonly condition: Condition;
  readonly onChange: (condition: Condition) => void;
}

function Values({ name, condition, onChange }: LineProps): ReactNode {
  const { column, comparison, values } = condition;
  if (!comparison || comparison.takes === 0) return null;
  if (comparison.takes === "list")
    return (
      <ValueList
        key={column}
        label={`${name}: values`}
        column={column}
        chosen={values}
        onChange={(chosen) => onChange({ ...condition, values: chosen })}
      />
    );
  const box = (at: number, role: string): ReactNode => (
    <input
      aria-label={`${name}: ${role}`}
      type={comparison.type}
      step={comparison.type === "number" ? "any" : undefined}
      placeholder="Value"
      autoComplete="off"
      value={values[at] ?? ""}
      onChange={({ target }) =>
        onChange({ ...condition, values: [values[0] ?? "", values[1] ?? ""].with(at, target.value) })
      }
    />
  );
  return (
    <div className="entry">
      {box(0, comparison.takes === 2 ? "from" : "value")}
      {comparison.takes === 2 && <>and {box(1, "to")}</>}
    </div>
  );
}

function ConditionLine(props: LineProps): ReactNode {
  const [{ columns }, { name, condition, onChange }] = [useScope(), props];
  const { column, comparison, values } = condition;
  const offered = comparison ? COMPARISONS[comparison.type] : [];
  // A list's values suit only another list.
  const compareBy = (next: Comparison): void =>
    onChange({
      column,
      comparison: next,
      values: (next.takes === "list") === (comparison?.takes === "list") ? values : [],
    });
  return (
    <>
      <div className="entry">
        <ColumnSelect
          label={`${name}: column`}
          columns={columns}
          chosen={column}
          onChoose={(chosen) => onChange(conditionOn(chosen, columns))}
        />
        {comparison && (
          <select
            aria-label={`${name}: comparison`}
            value={comparison.label}
            onChange={({ target }) => compareBy(offered[target.selectedIndex])}
          >
            {offered.map(({ label }) => (
              <option key={label}>{label}</option>
            ))}
          </select>
        )}
      </div>
      <Values {...props} />
      {comparison && comparison.takes !== "list" && !conditionFormula(condition) && (
        <small>It counts once it has {comparison.takes === 2 ? "both values" : "a value"}.</small>
      )}
    </>
  );
}

function Conditions({ read, ...props }: ControlProps & { read: Filter }): ReactNode {
  const [{ columns }, opening] = [useScope(), useOpeningColumn()];
  const first =
    opening !== undefined && read.conditions.length === 0 ? [conditionOn(opening, columns)] : read.conditions;
  const [filter, setFilter] = useEdited(props, (): Filter => ({ ...read, conditions: first }), filterFormula);
  return (
    <>
      {filter.conditions.length > 1 && (
        <select
          aria-label="Conditions to meet"
          value={Number(filter.needsAll)}
          onChange={({ target }) => setFilter({ ...filter, needsAll: target.selectedIndex === 0 })}
        >
          <option value={1}>All of these hold</option>
          <option value={0}>Any of these holds</option>
        </select>
      )}
      <Lines<Condition>
        {...props}
        noun="Condition"
        lines={filter.conditions}
        blank={{ column: "", values: [] }}
        onChange={(conditions) => setFilter({ ...filter, conditions })}
        isFramed
      >
        {(condition, onChange, name) => <ConditionLine {...{ name, condition, onChange }} />}
      </Lines>
    </>
  );
}

function PassCount(): ReactNode {
  const { reply, error } = usePreview();
  return (
    <div className="tally" role="status">
      {reply && error === undefined && (
        <>
          <strong>
            {roughly(reply.rowsOut)} of {counted(reply.rowsIn, "row")} {reply.rowsOut === 1 ? "passes" : "pass"}
          </strong>
          <meter aria-label="Share of rows that pass" value={reply.rowsOut} max={reply.rowsIn} />
        </>
      )}
    </div>
  );
}

/** A filter, chosen from lists or typed as a formula. Either way the step holds the formula. */
export function FilterControl(props: ControlProps): ReactNode {
  const [{ columns }, [wantsFormula, setWantsFormula]] = [useScope(), useState(false)];
  const [formula, { attributes, label, onChange }] = [textOf(props.value), props];
  if (columns.length === 0) return <div {...attributes} role="group" aria-label={label} tabIndex={-1} />;
  const read = readFilter(formula, (name) => columns.flatMap((column) => (column.name === name ? column.type : [])));
  const isFormula = wantsFormula || !read;
  return (
    <>
      {isFormula ? (
        <div {...attributes} className="lines" role="group" aria-label={label} tabIndex={-1}>
          <FormulaField
            label="Formula of the filter"
            formula={formula}
            vocabulary={{ columns, isForGroups: false }}
            mistake={formula.trim() === "" ? undefined : mistakeIn(() => compileCondition({ formula }, { columns }))}
            example="A formula that is true or false"
            takesFocus={wantsFormula}
            onChange={(typed) => (setWantsFormula(true), onChange(typed === "" ? undefined : typed))}
          />
        </div>
      ) : (
        <Conditions {...props} read={read} />
      )}
      <PassCount />
      <button
        type="button"
        className="link way"
        onClick={() => (read || onChange(undefined), setWantsFormula(!isFormula))}
      >
        {!isFormula ? "Write it as a formula" : read ? "Choose from lists" : "Clear it, and choose from lists"}
      </button>
    </>
  );
}
