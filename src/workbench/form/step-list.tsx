import type { ReactNode } from "react";
import { Lines } from "./lines.tsx";
import { type ControlProps, textsOf } from "./scope.ts";
import { StepChoice } from "./step-choice.tsx";
import { unlessEmpty, useEdited } from "./use-edited.ts";

/** An option that takes several tables. */
export function StepList(props: ControlProps): ReactNode {
  const [ids, setIds] = useEdited(
    props,
    (): readonly string[] => textsOf(props.value),
    (lines) => unlessEmpty(lines.filter((id) => id !== "")),
  );
  return (
    <Lines {...props} noun="Table" lines={ids} blank="" onChange={setIds} isFramed>
      {(chosen, set, name) => (
        <StepChoice
          kind="table"
          label={name}
          chosen={chosen}
          isRequired
          attributes={{ "aria-label": name }}
          onChange={(id = "") => set(id)}
        />
      )}
    </Lines>
  );
}
