import { type InterimTable, type Pace, type RunControl, startStep } from "../../base/task.ts";
import { inParts, mostThreads, threadsFor } from "../../base/threads.ts";
import type { Sample } from "../../learning/prepare.ts";
import type { RawData } from "../../learning/training-data.ts";
import { sum } from "../../numeric/statistics.ts";
import type { Candidate } from "./candidates.ts";
import type { Score } from "./held-out.ts";
import { runTrials, type Trial, type TrialOutput, type TrialRows } from "./trials.ts";

/** A candidate's fit to one of the sets of rows. */
export interface CandidateFit<C extends Candidate> extends Omit<Trial, "method" | "options"> {
  readonly candidate: C;
}

/** The threads' copies of the table have no more cells than this together. */
const MOST_COPIED_CELLS = 2e8;
/** For its encoding and predictions, and so that no trial counts for nothing. */
const LEAST_WORK = 10;

/** Only the columns that a fit reads, and nothing that cannot be sent to a thread. */
export function trialRows(raw: RawData, samples: readonly Sample[]): TrialRows {
  const { table, columns, target, training, validation, missing, prepare, seed, groups } = raw;
  const own = { ...table, columns: columns.map(({ column }) => column), lineage: undefined };
  return { data: { table: own, columns, target, training, validation, missing, prepare, seed, groups }, samples };
}

/** Runs a comparison's fits on all threads, and reports them as one step whose share only rises. */
export class TrialRunner {
  /** Sent with each report of progress. */
  interim: InterimTable | undefined;
  readonly control: RunControl;
  readonly score: Score;
  private readonly pace: Pace;
  private shareNow: () => number = () => 0;
  private done = 0;

  constructor(control: RunControl, score: Score) {
    const onProgress = (): void => {
      this.done = Math.max(this.done, this.shareNow());
      control.onProgress?.({
        step: "Comparing the methods",
        done: this.done,
        ...(this.interim && { interim: this.interim }),
      });
    };
    this.control = { ...control, onProgress };
    this.score = score;
    this.pace = startStep(this.control, "");
  }

  /** The tasks with their outputs, in order. They take `share` of what is left of the step. */
  async *run<C extends Candidate>(
    rows: readonly TrialRows[],
    tasks: readonly CandidateFit<C>[],
    share: number,
  ): AsyncGenerator<[CandidateFit<C>, TrialOutput]> {
    const trials = tasks.map(({ candidate: { learner, options }, ...own }) => ({
      ...own,
      method: learner.name,
      options,
    }));
    const works = tasks.map(({ candidate }) => candidate.work + LEAST_WORK);
    const [from, total] = [this.done, sum(works)];
    let [count, finished, since] = [0, 0, performance.now()];
    // A trial does not say how far it is, so the clock moves the share towards its end.
    this.shareNow = () => {
      const [work, elapsed] = [works.at(count) ?? 0, performance.now() - since];
      return from + ((1 - from) * share * (finished + (work * elapsed) / (work + elapsed + 1))) / (total || 1);
    };
    const cells = sum(rows.slice(0, 1).map(({ data: { table } }) => table.rowCount * table.columns.length));
    const most = Math.min(mostThreads(this.control), 1 + Math.floor(MOST_COPIED_CELLS / cells));
    const parts = { count: tasks.length, threads: threadsFor(most, total / 2) };
    for await (const output of inParts(runTrials, { rows, trials }, parts, this.pace)) {
      yield [tasks[count], output];
      [finished, since] = [finished + works[count++], performance.now()];
    }
    this.done = from + (1 - from) * share;
    this.shareNow = () => this.done;
  }
}
