import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import { counted, listed, roughly } from "../../base/words.ts";
import { useStore } from "../browser/store.ts";
import type { ReplyOf } from "../engine/services.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { useView } from "../engine/use-view.ts";
import { keyOf } from "../engine/work.ts";
import { ColumnChecklist } from "../form/column-controls.tsx";
import { ColumnSelect, Lines } from "../form/lines.tsx";
import { type ControlProps, ScopeContext, textOf, textsOf, useScope } from "../form/scope.ts";
import { current } from "../project/current.ts";
import { formOf } from "../project/methods.ts";
import { findStep } from "../project/project.ts";
import { usePairs } from "./pairs.ts";

const some = ({ shown, total }: { shown: readonly string[]; total: number }): string =>
  listed(shown.slice(0, 3), { most: 3, total });

function MatchCount({ counts }: { counts: ReplyOf<"matches"> }): ReactNode {
  const { matched, unmatched, blank, unmatchedKeys, repeatedKeys } = counts;
  const rows = matched + unmatched;
  return (
    <>
      <strong>
        {roughly(matched)} of {counted(rows, "row")} {matched === 1 ? "finds" : "find"} a match
      </strong>
      <meter aria-label="Share of rows that match" value={matched} max={rows} />
      {unmatchedKeys.total > 0 && <span>No match for {some(unmatchedKeys)}.</span>}
      {blank > 0 && <span>The key is blank in {counted(blank, "row")}.</span>}
      {repeatedKeys.total > 0 && (
        <span className="caution">The second table has more than one row for {some(repeatedKeys)}.</span>
      )}
    </>
  );
}

/** The pairs of columns that must agree, with the likeliest proposed, and how many rows they match. */
export function JoinKeys(props: ControlProps): ReactNode {
  const [work, { step, columns }, [pairs, setPairs]] = [useStore(current), useScope(), usePairs(props)];
  const { with: second, matchCase } = formOf(step).values;
  const [leftId, rightId] = [("method" in step && step.from) || "", textOf(second)];
  const { view, isBusy } = useView(work, rightId);
  const others = view?.columns ?? [];
  const tables = findStep(work, leftId) && findStep(work, rightId) ? { work, leftId, rightId } : undefined;
  const tablesKey = tables && [leftId, rightId].map((stepId) => keyOf({ work, stepId })).join();

  const proposal = useAnswer("proposedKeys", tables, tablesKey);
  const proposedFor = useRef(findStep(work, step.id) ? tablesKey : undefined);
  // Once for each pair of tables, and never in place of keys that they have.
  const propose = useEffectEvent(() => {
    if (proposal.isStale || isBusy || columns.length === 0 || proposedFor.current === tablesKey) return;
    proposedFor.current = tablesKey;
    const fits = pairs.some(
      ({ left, right }) => columns.some(({ name }) => name === left) && others.some(({ name }) => name === right),
    );
    if (!fits && proposal.reply) setPairs([proposal.reply]);
  });
  useEffect(() => propose(), [proposal.isStale, isBusy, columns.length, tablesKey]);

  const options = { on: textsOf(props.value), matchCase: matchCase === true };
  const request = tables && options.on.length > 0 ? { ...tables, ...options } : undefined;
  const { reply, error } = useAnswer("matches", request, request && tablesKey + JSON.stringify(options));
  return (
    <>
      <Lines {...props} noun="Key" lines={pairs} blank={{ left: "", right: "" }} onChange={setPairs}>
        {(pair, set, name) => (
          <div className="entry">
            <ColumnSelect
              label={`${name}: column of this table`}
              columns={columns}
              chosen={pair.left}
              onChoose={(left) =>
                set({ left, right: pair.right || (others.find((one) => one.name === left)?.name ?? "") })
              }
            />
            <span aria-hidden>=</span>
            <ColumnSelect
              label={`${name}: column of the second table`}
              columns={others}
              chosen={pair.right}
              onChoose={(right) => set({ ...pair, right })}
            />
          </div>
        )}
      </Lines>
      <div className="tally" role="status">
        {reply && error === undefined && <MatchCount counts={reply} />}
      </div>
    </>
  );
}

/** The usual list of columns, but the second table's. */
export function ColumnsToBring(props: ControlProps): ReactNode {
  const scope = useScope();
  const { view } = useView(useStore(current), textOf(formOf(scope.step).values.with));
  return (
    <ScopeContext value={{ ...scope, columns: view?.columns ?? [] }}>
      <ColumnChecklist {...props} />
    </ScopeContext>
  );
}
