/** A short table of the results so far, such as a leaderboard. */
export interface InterimTable {
  readonly title: string;
  /** All of one length. `numbers` chooses the digits, as in a report. */
  readonly columns: readonly {
    readonly label: string;
    readonly numbers?: "measure" | "count" | "share" | "probability";
    readonly cells: readonly (string | number | null)[];
  }[];
}

export interface Progress {
  /** What is being done, in words for the user. */
  readonly step: string;
  /** The finished share of this step, from 0 to 1, or null where the end is not known. */
  readonly done: number | null;
  /** It holds for this event only, so work that has one sends it with each. */
  readonly interim?: InterimTable;
}

/** How a caller follows, cancels and spreads long work. */
export interface RunControl {
  readonly onProgress?: (progress: Progress) => void;
  readonly signal?: AbortSignal;
  /** The most threads to work on, the calling one included. By default, one for each core. Results do not depend on it. */
  readonly threads?: number;
}

/** What the command line can add, since it knows what will be written. */
export interface InnerControl extends RunControl {
  /** The work is part of a larger step, and reports through that step's pace. */
  readonly outerPace?: Pace;
  /** The result's table will not be used. */
  readonly wantsNoTable?: boolean;
  /** Tells a reader which of a file's columns it may leave out. */
  readonly unusedAmong?: (names: readonly string[]) => readonly string[];
}

/** Awaited between slices of long work. It reports progress, and throws once the caller has cancelled. */
export type Pace = (done?: number) => Promise<void>;

const SLICE_MILLISECONDS = 50;
/** Shared by all steps, so that many short ones give way as one long one does. */
let sliceEnd = 0;

/**
 * Yields to the event loop, so that timers, clicks, messages and Ctrl+C are handled. A timeout would idle 1 to 4 ms.
 */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if ("setImmediate" in globalThis && typeof globalThis.setImmediate === "function") globalThis.setImmediate(resolve);
    else setTimeout(resolve);
  });
}

/** Starts one named step of the work. */
export function startStep(control: InnerControl, step: string): Pace {
  if (control.outerPace) return withoutShare(control.outerPace);
  const report = (done: number | null): void => {
    control.signal?.throwIfAborted();
    control.onProgress?.({ step, done });
    control.signal?.throwIfAborted();
  };
  report(0);
  return async (done) => {
    if (performance.now() < sliceEnd && !control.signal?.aborted) return;
    await nextTurn();
    report(done ?? null);
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  };
}

/** Work that is long only for large inputs. It yields its finished share wherever it can be interrupted. */
export type Slices<Result> = Generator<number, Result>;

export async function paced<Result>(work: Slices<Result>, pace: Pace): Promise<Result> {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
    await pace(next.value);
  }
}

/** For a caller whose inputs are known to be small. */
export function unpaced<Result>(work: Slices<Result>): Result {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}

/** As `Array.from`, for items that each take a while. */
export function* slicedList<Item>(length: number, itemAt: (at: number) => Item): Slices<Item[]> {
  const items: Item[] = [];
  while (items.length < length) yield items.push(itemAt(items.length)) / length;
  return items;
}

const BLOCK_ROWS = 32_768;

/** A loop over rows. Its body is a plain function, which the engine compiles better than a generator. */
export function* inBlocks(count: number, work: (start: number, end: number) => void): Slices<void> {
  for (let start = 0; start < count; start += BLOCK_ROWS) {
    work(start, Math.min(count, start + BLOCK_ROWS));
    yield Math.min(1, (start + BLOCK_ROWS) / count);
  }
}

/** For inner work whose own progress says nothing about the whole. */
export function withoutShare(pace: Pace): Pace {
  return () => pace();
}
