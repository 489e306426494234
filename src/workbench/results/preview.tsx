import { type ReactNode, useEffect, useRef } from "react";
import { range } from "../../base/arrays.ts";
import { Refusal } from "../../base/problems.ts";
import { counted } from "../../base/words.ts";
import type { Step } from "../../recipes/recipe.ts";
import { explain } from "../browser/tasks.ts";
import type { Preview, PreviewColumn } from "../engine/preview.ts";
import type { Answer } from "../engine/use-answer.ts";
import { FixButton, Warnings } from "../form/warnings.tsx";
import { Worded } from "../form/worded.tsx";

const classOf = ({ type, isNew }: PreviewColumn): string =>
  `${type === "number" ? "number" : "short"}${isNew ? " new" : ""}`;

function FirstRows({ preview: { columns, rowsOut, columnCount } }: { preview: Preview }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  // New columns are mostly on the far right.
  const newNames = JSON.stringify(columns.flatMap(({ name, isNew }) => (isNew ? name : [])));
  useEffect(() => {
    const [box, added] = [scroller.current, [...(scroller.current?.querySelectorAll<HTMLElement>("th.new") ?? [])]];
    const last = added.at(-1);
    if (box && last)
      box.scrollLeft = Math.min(added[0].offsetLeft, last.offsetLeft + last.offsetWidth - box.clientWidth);
  }, [newNames]);
  const rowCount = columns.at(0)?.cells.length ?? 0;
  const cut = [
    rowCount < rowsOut && `the first ${rowCount} of ${counted(rowsOut, "row")}`,
    columns.length < columnCount && `${columns.length} of ${counted(columnCount, "column")}`,
  ].filter(Boolean);
  return (
    <>
      <div ref={scroller} className="scroll" tabIndex={0} role="group" aria-label="First rows of the preview">
        <table>
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column.name} scope="col" className={classOf(column)}>
                  {column.name} <small>{column.type}</small>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {range(rowCount).map((row) => (
              <tr key={row}>
                {columns.map((column) => (
                  <td key={column.name} className={classOf(column)}>
                    {column.cells[row]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {cut.length > 0 && <small>Showing {cut.join(", and ")}.</small>}
    </>
  );
}

interface Props {
  readonly step: Step;
  readonly answer: Answer<Preview>;
  /** Its run was refused, which is already on show. */
  readonly isRefused: boolean;
}

/** What a form that shapes a table would give, before it is run. */
export function PreviewView({ step, answer, isRefused }: Props): ReactNode {
  const { reply, error, isStale } = answer;
  // The form marks a wrong formula in place.
  const isMarked = error instanceof Refusal && error.code === "bad-formula";
  return (
    <>
      {error === undefined && <p className="hint">This is a preview. Choose Run to keep it.</p>}
      {isMarked && !isRefused && <p className="hint">The preview goes on once the formula is whole and right.</p>}
      <div
        className={error === undefined ? "data-view first-rows" : "data-view first-rows outdated"}
        aria-busy={isStale}
      >
        {error !== undefined && !isMarked && !isRefused && (
          <p className="obstacle">
            <Worded text={explain(error)} step={step} />{" "}
            {error instanceof Refusal && error.fix && <FixButton step={step} fix={error.fix} />}
          </p>
        )}
        {reply && (error === undefined || isMarked) && <Summary step={step} sentences={reply.summary} />}
        {reply && error === undefined && <Warnings step={step} warnings={reply.warnings} />}
        {reply && <FirstRows preview={reply} />}
      </div>
    </>
  );
}

export function Summary({ step, sentences }: { step: Step; sentences: Preview["summary"] }): ReactNode {
  return (
    <p className="summary">
      {sentences.map((sentence, at) => (
        <span key={at}>
          <Worded text={sentence} step={step} />{" "}
        </span>
      ))}
    </p>
  );
}
