import type { ReactNode } from "react";
import { type ControlProps, useScope } from "../form/scope.ts";
import { ColumnSelect, Lines } from "../form/lines.tsx";
import { usePairs } from "./pairs.ts";

/** Each line is a column and its new name. */
export function Renames(props: ControlProps): ReactNode {
  const { columns } = useScope();
  const [pairs, setPairs] = usePairs(props);
  return (
    <Lines {...props} noun="Rename" lines={pairs} blank={{ left: "", right: "" }} onChange={setPairs}>
      {(pair, set, name) => (
        <div className="entry">
          <ColumnSelect
            label={`${name}: column`}
            columns={columns}
            chosen={pair.left}
            onChoose={(left) => set({ ...pair, left })}
          />
          <span aria-hidden>→</span>
          <input
            aria-label={`${name}: new name`}
            placeholder="New name"
            autoComplete="off"
            value={pair.right}
            onChange={({ target }) => set({ ...pair, right: target.value })}
          />
        </div>
      )}
    </Lines>
  );
}
