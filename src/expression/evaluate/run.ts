import { groupBy } from "../../base/arrays.ts";
import { type Slices, unpaced } from "../../base/task.ts";
import {
  type Aggregate,
  type ColumnReference,
  type Expression,
  isOperation,
  isText,
  type Operation,
} from "../graph.ts";
import { operationsIn, partsOf } from "../walk.ts";
import { copyFinite, type KernelContext, kernelOf } from "./kernels.ts";
import { type Kernel, Register } from "./registers.ts";
import { checkCharacters, loadKernel, type Vector, VectorBuilder, type VectorView } from "./vectors.ts";

// Rows pass through in blocks, so that all the working stays in the processor's cache, and only results are full length.

export type Leaf = ColumnReference | Aggregate;

/** The rows to evaluate. */
export interface Frame {
  readonly count: number;
  readonly viewOf: (leaf: Leaf) => VectorView;
}

const [LONGEST_BLOCK, MOST_WORKING_CELLS] = [1024, 2 ** 22];

export const isLeaf = (operation: Operation): operation is Leaf =>
  operation.op === "column" || operation.op === "aggregate";

/** The operations of these expressions, but not those within an aggregate. */
export const outerOperations = (roots: readonly Expression[]): Operation[] =>
  operationsIn(roots, (operation) => (isLeaf(operation) ? [] : partsOf(operation)));

/** For a variable that was computed earlier, and is only loaded. */
const withGaps =
  (load: Kernel, out: Register): Kernel =>
  (count, start) => {
    load(count, start);
    copyFinite(out.numbers, out, count);
  };

function* inBlocks(roots: readonly Expression[], count: number, views: Map<Operation, VectorView>): Slices<Vector[]> {
  const operations = operationsIn(roots, (operation) => (views.has(operation) ? [] : partsOf(operation)));
  const size = Math.max(1, Math.min(count, LONGEST_BLOCK, Math.floor(MOST_WORKING_CELLS / operations.length)));
  const registers = new Map<Expression, Register>();
  const registerOf = (expression: Expression): Register => {
    let register = registers.get(expression);
    if (register) return register;
    registers.set(expression, (register = new Register(size, isText(expression))));
    if (typeof expression === "string") register.texts.fill(expression);
    else if (!isOperation(expression)) register.numbers.fill(expression ?? NaN);
    return register;
  };
  let characters = 0;
  const spend = (more: number): void => checkCharacters((characters += more));
  const context: KernelContext = { registerOf, scratch: new Int32Array(size), spend };
  const steps = operations.flatMap((operation): { out: Register; kernel: Kernel }[] => {
    const [out, view] = [registerOf(operation), views.get(operation)];
    const kernel = view ? loadKernel(view, out) : kernelOf(operation, out, context);
    const isNeedable = view && operation.op === "value" && !operation.isText;
    if (kernel && isNeedable) return [{ out, kernel: withGaps(kernel, out) }];
    return kernel ? [{ out, kernel }] : [];
  });
  const builders = roots.map((root) => new VectorBuilder(registerOf(root), count));
  for (let start = 0, blocks = 1; start < count; start += size, blocks++) {
    const length = Math.min(size, count - start);
    characters = 0;
    for (const { out, kernel } of steps) {
      out.errors = undefined;
      kernel(length, start);
    }
    for (const builder of builders) builder.add(length, start);
    if (blocks % 8 === 0 || characters > 1e6 || steps.length > 100) yield start / count;
  }
  return builders.map((builder) => builder.finish());
}

/** For each operation that depends on just one column or aggregate, that leaf. */
function soleLeaves(operations: readonly Operation[]): Map<Expression, Leaf | "several"> {
  const leaves = new Map<Expression, Leaf | "several">();
  for (const operation of operations) {
    const [first, second] = isLeaf(operation)
      ? [operation]
      : new Set(partsOf(operation).flatMap((part) => leaves.get(part) ?? []));
    if (first) leaves.set(operation, second ? "several" : first);
  }
  return leaves;
}

/** The value of each expression in each row. What depends on one column of text alone is computed once for each text. */
export function* evaluate(roots: readonly Expression[], frame: Frame): Slices<Vector[]> {
  const operations = outerOperations(roots);
  const views = new Map<Operation, VectorView>(operations.filter(isLeaf).map((leaf) => [leaf, frame.viewOf(leaf)]));
  const leaves = soleLeaves(operations);
  const repeatedTextOf = (operation: Operation): Leaf | undefined => {
    const leaf = leaves.get(operation);
    if (typeof leaf !== "object" || leaf.op !== "column" || leaf === operation) return undefined;
    const { vector, places } = frame.viewOf(leaf);
    return "levels" in vector && !places && vector.levels.length < frame.count / 2 ? leaf : undefined;
  };
  const outer = operationsIn(roots, (one) => (isLeaf(one) || repeatedTextOf(one) ? [] : partsOf(one)));
  for (const [leaf, byLevel] of groupBy(outer, repeatedTextOf)) {
    const column = leaf && frame.viewOf(leaf).vector;
    if (!leaf || !column || !("levels" in column)) continue;
    const { levels } = column;
    const codes = new Int32Array(levels.length + 1).map((_, at) => (at < levels.length ? at : -1));
    const vectors = yield* inBlocks(byLevel, codes.length, new Map([[leaf, { vector: { codes, levels } }]]));
    byLevel.forEach((operation, at) => views.set(operation, { vector: vectors[at], places: column.codes }));
  }
  return yield* inBlocks(roots, frame.count, views);
}

/** Expressions that depend on no column, as vectors of one row. */
export const evaluateFixed = (roots: readonly Expression[]): Vector[] => unpaced(inBlocks(roots, 1, new Map()));
