import type { ReactNode } from "react";
import { ColumnSelect, Lines } from "../form/lines.tsx";
import { type ControlProps, textsOf, useScope } from "../form/scope.ts";
import { unlessEmpty, useEdited } from "../form/use-edited.ts";

/** A few columns in order, such as a group's keys. It takes less room than a list of ticks. */
export function ColumnLines(props: ControlProps): ReactNode {
  const { columns } = useScope();
  const [names, setNames] = useEdited(
    props,
    (): readonly string[] => textsOf(props.value),
    (lines) => unlessEmpty(lines.filter((name) => name !== "")),
  );
  return (
    <Lines {...props} noun="Column" lines={names} blank="" onChange={setNames}>
      {(chosen, set, line) => (
        <ColumnSelect
          label={`${props.label}: ${line.toLowerCase()}`}
          columns={columns.filter(({ name }) => name === chosen || !names.includes(name))}
          chosen={chosen}
          onChoose={set}
        />
      )}
    </Lines>
  );
}
