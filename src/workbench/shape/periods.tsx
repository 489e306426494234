import type { ReactNode } from "react";
import { ColumnOptions } from "../form/column-controls.tsx";
import { type ControlProps, fieldId, textOf, useScope } from "../form/scope.ts";
import { editDraft } from "../project/editing.ts";
import { formOf, withValues } from "../project/methods.ts";

/** A column of dates, and the period to group it by. Neither is of use alone, so it sets both options. */
export function DateAndPeriod({ option, label, value, attributes }: ControlProps): ReactNode {
  const { step } = useScope();
  const { options, values } = formOf(step);
  const chooseDate = (time: string): void =>
    editDraft(
      withValues(
        step,
        time === ""
          ? { time: undefined, every: undefined, fillPeriods: undefined }
          : { time, every: values.every ?? "month" },
      ),
    );
  return (
    <div className="entry">
      <select
        {...attributes}
        aria-label={label}
        value={textOf(value)}
        onChange={({ target }) => chooseDate(target.value)}
      >
        <option value="">(none)</option>
        <ColumnOptions chosen={textOf(value)} option={option} />
      </select>
      {(value ?? values.every) !== undefined && (
        <>
          by
          <select
            id={fieldId("every")}
            aria-label="Period"
            value={textOf(values.every)}
            onChange={({ target }) => editDraft(withValues(step, { every: target.value }))}
          >
            {values.every === undefined && <option value="">Choose…</option>}
            {options.every.value.choices?.map((period) => (
              <option key={period}>{period}</option>
            ))}
          </select>
        </>
      )}
    </div>
  );
}
