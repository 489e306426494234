import { type Expression, isOperation, isReading, type Operation, type Variable } from "./graph.ts";

/** What an operation is computed from directly. */
export function partsOf(operation: Operation): readonly Expression[] {
  if (operation.op === "value")
    return isReading(operation.definition) ? operation.needs : [...operation.needs, operation.definition];
  if (operation.op === "coalesce") return [operation.of, operation.otherwise];
  if ("terms" in operation) return operation.terms;
  if ("args" in operation) return operation.args;
  if ("left" in operation) return [operation.left, operation.right];
  if ("of" in operation) return [operation.of];
  if (operation.op === "tree")
    return Array.from(new Set(operation.splits.input.slice(0, operation.size)), (at) => operation.features[at]);
  if (operation.op !== "choose") return [];
  const inBranches = operation.branches.flatMap(({ when, gives }) => {
    return when.test === "missing" ? [when.of, gives] : [when.left, when.right, gives];
  });
  return [...inBranches, operation.otherwise];
}

/** All operations within the roots, each once and after its parts. Without recursion, since chains may be long. */
export function operationsIn(roots: readonly Expression[], parts = partsOf): Operation[] {
  const [ordered, seen] = [new Array<Operation>(), new Set<Operation>()];
  const waiting = roots.toReversed().map((expression) => ({ expression, isReady: false }));
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { expression, isReady } = next;
    if (!isOperation(expression)) continue;
    if (isReady) ordered.push(expression);
    if (seen.has(expression)) continue;
    seen.add(expression);
    waiting.push({ expression, isReady: true });
    for (const part of parts(expression).toReversed()) waiting.push({ expression: part, isReady: false });
  }
  return ordered;
}

/** The variables that stand in these expressions themselves. */
export function variablesIn(expressions: readonly Expression[]): Variable[] {
  const operations = operationsIn(expressions, (operation) => (operation.op === "value" ? [] : partsOf(operation)));
  return operations.filter((operation) => operation.op === "value");
}

/** The values that a value is made of directly. */
export const usedBy = (value: Variable): Variable[] => variablesIn(partsOf(value));

/** The values and all that they are made of, in layers that use only earlier ones. The first holds all readings. */
export function layersOf(wanted: readonly Variable[]): Variable[][] {
  const [depths, layers] = [new Map<Variable, number>(), new Array<Variable[]>()];
  for (const value of operationsIn(wanted)) {
    if (value.op !== "value") continue;
    const depth = usedBy(value).reduce((deepest, used) => Math.max(deepest, (depths.get(used) ?? 0) + 1), 0);
    depths.set(value, depth);
    (layers[depth] ??= []).push(value);
  }
  return layers;
}
