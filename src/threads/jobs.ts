import type { Job } from "../base/threads.ts";

/** Every job that threads share, by name. A worker loads only those that it runs. */
const JOBS: Readonly<Record<string, () => Promise<Job<unknown, unknown>>>> = {
  scanLines: async () => (await import("../formats/text/scan.ts")).scanLines,
  queryNeighbours: async () => (await import("../algorithms/neighbours/queries.ts")).queryNeighbours,
  runStart: async () => (await import("../algorithms/clusters/kmeans.ts")).runStart,
  growBagged: async () => (await import("../algorithms/trees/forest.ts")).growBagged,
  helpWithHistograms: async () => (await import("../algorithms/boosting/histogram-threads.ts")).helpWithHistograms,
  walkTrees: async () => (await import("../algorithms/trees/walk.ts")).walkTrees,
  runTrials: async () => (await import("../learners/compare/trials.ts")).runTrials,
  tryLayouts: async () => (await import("../learners/network/layouts.ts")).tryLayouts,
  fitEachSeries: async () => (await import("../forecasters/fit-each.ts")).fitEachSeries,
};

export const loadJob = (name: string): Promise<Job<unknown, unknown>> => JOBS[name]();
