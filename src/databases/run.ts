import { msg, optionName } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import { ENGINE_NAMES } from "../formats/database-address.ts";
import { readOptions } from "../formats/options.ts";
import { modelInUse } from "../learners/tree/sizes.ts";
import { kmeansOptions } from "../methods/cluster/kmeans.ts";
import { classify, predict } from "../methods/learners.ts";
import { sampleOptions } from "../methods/sample.ts";
import { scoreOptions } from "../methods/score.ts";
import { commonOptions } from "../options/common.ts";
import type { Options, Resolved } from "../options/option.ts";
import { resolveOptions, type Unchecked } from "../options/resolve.ts";
import { assembleReport } from "../pipeline/assemble.ts";
import type { Method } from "../pipeline/method.ts";
import type { Database } from "./connect.ts";
import { kmeansInEngine } from "./fit/kmeans.ts";
import { linearInEngine } from "./fit/linear.ts";
import { logisticInEngine } from "./fit/logistic.ts";
import { scoreIntoDatabase } from "./into/score.ts";
import { databaseOptionsOf, fitOptions, intoOptions, keyOptions } from "./options.ts";
import { inspectInEngine } from "./pushdown/inspect.ts";
import type { DatabaseFindings, DatabaseResult } from "./pushdown/job.ts";
import { asRelation, type DescribedOrigin, type Relation } from "./pushdown/relation.ts";
import { sampleInEngine } from "./pushdown/sample.ts";
import { scoreInEngine } from "./pushdown/score.ts";
import { withOrigin } from "./pushdown/session.ts";
import { withLongNumbersAsText } from "./pushdown/values.ts";

export interface DatabaseRun {
  readonly method: Method;
  readonly database: Database;
  /** The method's own, with those of `databaseOptionsOf`. */
  readonly options: Unchecked;
  readonly reading: Unchecked;
}

/** Options that need the records fetched. */
const NOT_IN_ENGINE = [
  "detail",
  "score",
  "stratify",
  "originalRate",
  "type",
  "group",
  "folds",
  "foldColumn",
  "logTarget",
  "penalty",
  "terms",
];

function checkFit({ database, options, reading }: DatabaseRun): void {
  if (database.engine === "odbc" || database.engine === "access") {
    const message = msg`--in-database does not work with ${ENGINE_NAMES[database.engine]}. Leave it out, and the rows are read and fitted here.`;
    throw new Refusal("bad-option", message, "inDatabase");
  }
  const given = { ...reading, ...options };
  const key = NOT_IN_ENGINE.find((one) => given[one] !== undefined && given[one] !== false);
  if (key === undefined) return;
  const message = msg`${optionName(key)} needs the records themselves, which --in-database does not fetch. Leave one of the two out.`;
  throw new Refusal("conflicting-options", message, key);
}

const isWriting = ({ options }: DatabaseRun): boolean => options.into !== undefined || options.intoTable !== undefined;

type Resolver = <O extends Options>(options: O) => Resolved<O & typeof commonOptions>;

async function workOn(
  relation: Relation,
  command: string,
  resolve: Resolver,
  control: RunControl,
): Promise<DatabaseFindings | undefined> {
  if (command === "inspect") return inspectInEngine(relation, control);
  if (command === "sample") return sampleInEngine(relation, resolve({ ...sampleOptions, ...keyOptions }), control);
  if (command === "predict linear")
    return linearInEngine(relation, resolve({ ...predict.linear.options, ...fitOptions }), control);
  if (command === "cluster kmeans")
    return kmeansInEngine(relation, resolve({ ...kmeansOptions, ...fitOptions }), control);
  return logisticInEngine(relation, resolve({ ...classify.logistic.options, ...fitOptions }), control);
}

async function work(
  run: DatabaseRun,
  origin: DescribedOrigin,
  control: RunControl,
): Promise<DatabaseFindings | undefined> {
  const { method, database, options: given } = run;
  const resolverFor =
    ({ schema }: DescribedOrigin): Resolver =>
    (options) =>
      resolveOptions({ ...options, ...commonOptions }, given, schema);
  const plain = asRelation(origin);
  if (method.command === "score") {
    const resolved = resolverFor(origin)({ ...scoreOptions, ...intoOptions });
    const settings = { ...resolved, model: modelInUse(resolved.model, resolved.use) };
    if (isWriting(run)) return scoreIntoDatabase(database, origin, settings, control);
    return plain && scoreInEngine(plain, settings, control);
  }
  const relation = plain && given.inDatabase === true ? await withLongNumbersAsText(plain) : plain;
  return relation && workOn(relation, method.command, resolverFor(relation), control);
}

/**
 * Runs a command inside the database: `inspect`, `sample`, `score` or a fit. It gives undefined where one that
 * neither writes nor fits has to read the rows after all.
 */
export async function runInEngine(run: DatabaseRun, control: RunControl): Promise<DatabaseResult | undefined> {
  const { method, database, options: given } = run;
  const options = { ...method.options, ...databaseOptionsOf(method.command) };
  const reading = resolveOptions(readOptions, run.reading);
  const [mayWrite, isFit] = [isWriting(run), given.inDatabase === true];
  resolveOptions(options, given);
  if (isFit) checkFit(run);
  const isOptional = !mayWrite && !isFit;
  return withOrigin({ database, reading, mayWrite, isOptional }, control, async (origin) => {
    const done = await work(run, origin, control);
    if (!done) return undefined;
    const { findings, read } = done;
    const resolved = resolveOptions(options, given, origin.schema);
    const report = assembleReport({ ...method, options }, { given, resolved }, read, findings);
    return { report, table: findings.table, model: findings.model };
  });
}
