import { type ReactNode, useRef } from "react";
import { flushSync } from "react-dom";
import type { ColumnProfile } from "../engine/profile.ts";
import type { ControlProps } from "./scope.ts";

interface Props<Line> extends Pick<ControlProps, "label" | "attributes"> {
  /** What one line is, as in "Add a condition". */
  readonly noun: string;
  readonly lines: readonly Line[];
  readonly blank: Line;
  readonly onChange: (lines: readonly Line[]) => void;
  /** Draws a line. `name` is "Condition 2", to start the labels of its controls. */
  readonly children: (line: Line, set: (line: Line) => void, name: string, at: number) => ReactNode;
  /** Each line has a frame, since it takes several rows. */
  readonly isFramed?: boolean;
}

/** A list whose lines can be added and removed. There is always one to fill in. */
export function Lines<Line>(props: Props<Line>): ReactNode {
  const { label, attributes, noun, blank, onChange, children, isFramed } = props;
  const [list, lines] = [useRef<HTMLDivElement>(null), props.lines.length > 0 ? props.lines : [blank]];
  const changeAndFocus = (changed: readonly Line[], at: number): void => {
    flushSync(() => onChange(changed));
    const line = list.current?.querySelectorAll(":scope > .line")[Math.max(0, Math.min(at, changed.length - 1))];
    line?.querySelector<HTMLElement>("input, select")?.focus();
  };
  return (
    <div {...attributes} ref={list} className="lines" role="group" aria-label={label} tabIndex={-1}>
      {lines.map((line, at) => (
        <div key={at} className={isFramed ? "line framed" : "line"}>
          <div>{children(line, (changed) => onChange(lines.with(at, changed)), `${noun} ${at + 1}`, at)}</div>
          <button
            type="button"
            className="icon"
            aria-label={`Remove ${noun.toLowerCase()} ${at + 1}`}
            title="Remove"
            onClick={() => changeAndFocus(lines.toSpliced(at, 1), at)}
          >
            ×
          </button>
        </div>
      ))}
      <button type="button" className="link" onClick={() => changeAndFocus([...lines, blank], lines.length)}>
        Add a {noun.toLowerCase()}
      </button>
    </div>
  );
}

interface ColumnSelectProps {
  readonly label: string;
  readonly columns: readonly ColumnProfile[];
  readonly chosen: string;
  readonly onChoose: (name: string) => void;
}

/** A name that the table lacks stays in view, so that it can be seen and changed. */
export function ColumnSelect({ label, columns, chosen, onChoose }: ColumnSelectProps): ReactNode {
  const names = columns.map(({ name }) => name);
  return (
    <select aria-label={label} title={chosen} value={chosen} onChange={({ target }) => onChoose(target.value)}>
      {!names.includes(chosen) && <option value={chosen}>{chosen || "Column…"}</option>}
      {names.map((name) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </select>
  );
}
