import { type ReactNode, useState } from "react";
import { roughly } from "../../base/words.ts";
import { useStore } from "../browser/store.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { keyOf } from "../engine/work.ts";
import { moveAmongBoxes } from "../form/column-controls.tsx";
import { useScope } from "../form/scope.ts";
import { current } from "../project/current.ts";

type Value = string | null;

interface Props {
  readonly label: string;
  readonly column: string;
  readonly chosen: readonly Value[];
  readonly onChange: (chosen: readonly Value[]) => void;
}

const SEARCH_FROM = 8;
const isSame = (a: Value, b: Value): boolean => a?.toLowerCase() === b?.toLowerCase();

/** Ticks for a column's values, with their counts, as in Excel's filter. */
export function ValueList({ label, column, chosen, onChange }: Props): ReactNode {
  const [work, { step }, [search, setSearch]] = [useStore(current), useScope(), useState("")];
  const request = "method" in step && step.from !== undefined ? { work, stepId: step.from, column, search } : undefined;
  const { reply } = useAnswer("values", request, request && JSON.stringify([keyOf(request), column, search]));
  const found = reply?.values ?? [];
  // A value that is rare, or that this month's data lacks, must still be seen to be chosen.
  const others = search === "" ? chosen.filter((value) => !found.some((one) => isSame(one.value, value))) : [];
  const listed = [...others.map((value) => ({ value, count: undefined })), ...found];
  const isChosen = (value: Value): boolean => chosen.some((one) => isSame(one, value));
  return (
    <div className="checklist" role="group" aria-label={label}>
      <div className="checklist-head">
        <span>{chosen.length > 0 ? `${roughly(chosen.length)} ticked` : "Tick one or more"}</span>
        {search !== "" && found.length > 0 && (
          <button
            type="button"
            className="link"
            onClick={() =>
              onChange([...chosen, ...found.map(({ value }) => value).filter((value) => !isChosen(value))])
            }
          >
            Tick these
          </button>
        )}
        {chosen.length > 0 && (
          <button type="button" className="link" onClick={() => onChange([])}>
            Clear
          </button>
        )}
      </div>
      {(search !== "" || found.length > SEARCH_FROM) && (
        <input
          type="search"
          aria-label={`Find a value of ${column}`}
          placeholder="Find a value"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        />
      )}
      <div className="checklist-items" onKeyDown={moveAmongBoxes}>
        {listed.map(({ value, count }, at) => (
          <label key={JSON.stringify(value)}>
            <input
              type="checkbox"
              tabIndex={at === 0 ? 0 : -1}
              checked={isChosen(value)}
              onChange={({ target }) =>
                onChange(target.checked ? [...chosen, value] : chosen.filter((one) => !isSame(one, value)))
              }
            />
            <span>{value ?? <em>(blank)</em>}</span>
            <small>{count !== undefined && roughly(count)}</small>
          </label>
        ))}
        {reply && listed.length === 0 && <small>No value holds that.</small>}
        {reply && reply.unlisted > 0 && <small>Type to find the other {roughly(reply.unlisted)}.</small>}
      </div>
    </div>
  );
}
