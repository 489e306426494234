import { useState } from "react";

/**
 * A control's state, where that holds more than its option's value does, such as lines that are still half empty. It is
 * kept for as long as it means the value, and read afresh once something else, such as Undo, has changed that.
 */
export function useEdited<State, Value>(
  { value, onChange }: { value: unknown; onChange: (value: NoInfer<Value>) => void },
  read: () => State,
  write: (state: State) => Value,
): [State, (state: State) => void] {
  const [edited, setEdited] = useState<{ state: State }>();
  const isCurrent = edited && JSON.stringify(write(edited.state)) === JSON.stringify(value);
  return [isCurrent ? edited.state : read(), (state) => (setEdited({ state }), onChange(write(state)))];
}

/** An option without entries is not given. */
export const unlessEmpty = <Item>(items: readonly Item[]): readonly Item[] | undefined =>
  items.length > 0 ? items : undefined;
