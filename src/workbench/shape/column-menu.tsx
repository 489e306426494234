import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import { foldName, namesOf } from "../../base/names.ts";
import type { ColumnProfile } from "../engine/profile.ts";
import { OpenMenu } from "../widgets/menu.tsx";
import { ORDER_WORDS } from "./sorting.tsx";
import { computeFrom, drop, filterBy, groupBy, rename, sortBy } from "./starting.ts";

export interface MenuTarget {
  readonly column: ColumnProfile;
  readonly anchor: HTMLElement;
}

interface Props extends MenuTarget {
  /** The step whose table is on show. */
  readonly from: string;
  readonly columns: readonly ColumnProfile[];
  readonly onClose: () => void;
}

function RenameDialog({ from, column, columns, onClose }: Props): ReactNode {
  const [id, dialog, [typed, setTyped]] = [useId(), useRef<HTMLDialogElement>(null), useState(column.name)];
  useEffect(() => {
    dialog.current?.showModal();
    dialog.current?.querySelector("input")?.select();
  }, []);
  const name = typed.trim();
  const isTaken = columns.some((other) => other.name !== column.name && foldName(other.name) === foldName(name));
  return (
    <dialog ref={dialog} className="dialog" aria-labelledby={id} onClose={onClose}>
      <form method="dialog" onSubmit={() => name !== column.name && rename(from, column.name, name)}>
        <h2 id={id}>Rename {column.name}</h2>
        <div className="field">
          <label htmlFor={`${id}-name`}>New name</label>
          <input
            id={`${id}-name`}
            autoComplete="off"
            aria-invalid={isTaken}
            aria-describedby={`${id}-fault`}
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
          />
          <p id={`${id}-fault`} className="fault" role="alert">
            {isTaken && "Another column has that name."}
          </p>
        </div>
        <div className="actions">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button type="submit" className="primary" disabled={isTaken || name === ""}>
            Rename
          </button>
        </div>
      </form>
    </dialog>
  );
}

/** What a column's header offers. Each item makes an ordinary step. */
export function ColumnMenu(props: Props): ReactNode {
  const { from, anchor, columns, onClose } = props;
  const { name, type } = props.column;
  const [isRenaming, setRenaming] = useState(false);
  if (isRenaming) return <RenameDialog {...props} />;
  const [rising, falling] = ORDER_WORDS[type];
  const items = [
    { label: "Filter…", onChoose: () => filterBy(from, name) },
    { label: `Sort ${rising}`, onChoose: () => sortBy(from, name, false) },
    { label: `Sort ${falling}`, onChoose: () => sortBy(from, name, true) },
    {
      label: type === "date" ? "Group by month…" : "Group by this…",
      onChoose: () => groupBy(from, name, type === "date"),
    },
    { label: "New column from this…", onChoose: () => computeFrom(from, name, namesOf(columns)) },
    { label: "Rename…", onChoose: () => setRenaming(true) },
    { label: "Drop", onChoose: () => drop(from, name), isDisabled: columns.length === 1 },
  ];
  return <OpenMenu label={`Column ${name}`} {...{ anchor, items, onClose }} />;
}
