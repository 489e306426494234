import { packed } from "./packing";

function markOf(isLeft: usize, at: usize): usize {
  return load<u8>(isLeft + load<usize>(at));
}

function marksOf(isLeft: usize, at: usize): usize {
  return (
    markOf(isLeft, at) | (markOf(isLeft, at + 4) << 1) | (markOf(isLeft, at + 8) << 2) | (markOf(isLeft, at + 12) << 3)
  );
}

/** Eight rows are read before any is written, since a load may have to wait until the places of earlier stores are known. */
export function divide(list: usize, count: usize, isLeft: usize, spare: usize): usize {
  const end = list + count * 4;
  let at = list;
  let left = list;
  let right = spare;
  for (; at + 32 <= end; at += 32) {
    const lowMarks = marksOf(isLeft, at);
    const highMarks = marksOf(isLeft, at + 16);
    const lowLeft = packed(v128.load(at), lowMarks);
    const lowRight = packed(v128.load(at), lowMarks ^ 15);
    const highLeft = packed(v128.load(at, 16), highMarks);
    const highRight = packed(v128.load(at, 16), highMarks ^ 15);
    const low = popcnt(lowMarks) * 4;
    const both = low + popcnt(highMarks) * 4;
    v128.store(left, lowLeft);
    v128.store(left + low, highLeft);
    v128.store(right, lowRight);
    v128.store(right + 16 - low, highRight);
    left += both;
    right += 32 - both;
  }
  for (; at < end; at += 4) {
    const row = load<usize>(at);
    const step = usize(load<u8>(isLeft + row)) * 4;
    store<usize>(left, row);
    store<usize>(right, row);
    left += step;
    right += 4 - step;
  }
  for (at = left; at + 16 <= end; at += 16, spare += 16) v128.store(at, v128.load(spare));
  for (; at < end; at += 4, spare += 4) store<u32>(at, load<u32>(spare));
  return (left - list) >> 2;
}

export function divideEach(
  lists: usize,
  listCount: usize,
  stride: usize,
  count: usize,
  isLeft: usize,
  spare: usize,
): void {
  for (; listCount > 0; listCount--, lists += stride) divide(lists, count, isLeft, spare);
}

/** `scanNumbers` of src/algorithms/trees/sorted-splits.ts, step for step. The bar is read from `barAt`, and left there. */
export function scanNumbers(
  list: usize,
  length: usize,
  codes: usize,
  draws: usize,
  deviations: usize,
  size: i32,
  minLeaf: i32,
  lead: f64,
  barAt: usize,
): i32 {
  let bar = load<f64>(barAt);
  let best: i32 = -1;
  let count: i32 = 0;
  let total: f64 = 0;
  for (let at = list, last = list + length * 4 - 4; at < last; at += 4) {
    const row = load<usize>(at);
    count += load<u8>(draws + row);
    total += load<f64>(deviations + row * 8);
    const balance = f64(i64(count) * i64(size - count));
    if (total * total <= bar * balance) continue;
    if (count < minLeaf || size - count < minLeaf) continue;
    if (load<i32>(codes + row * 4) === load<i32>(codes + load<usize>(at, 4) * 4)) continue;
    bar = ((total * total) / balance) * lead;
    best = i32((at - list) >> 2);
  }
  store<f64>(barAt, bar);
  return best;
}

/**
 * A node is a threshold, the offset of its input's column, and those of its children: left, right and for a missing
 * value. A leaf is its own child. A category's level is in the low word of its value, and the node ends with the address
 * of a byte for each level, 1 for the right, and a mask for that word.
 */
function stepDown(nodes: usize, node: usize, row: usize, hasCategories: bool): usize {
  const cell = row + load<usize>(nodes + node, 8);
  const value = load<f64>(cell);
  let side = usize(value > load<f64>(nodes + node));
  if (hasCategories)
    side |= load<u8>(load<usize>(nodes + node, 24) + (load<usize>(cell) & load<usize>(nodes + node, 28)));
  return load<usize>(nodes + node + select<usize>(8, side * 4, isNaN(value)), 12);
}

/** Four rows walk down together, so that the processor has other work while one waits for memory. */
function walkFour(nodes: usize, firstLeaf: usize, block: usize, ends: usize, hasCategories: bool): void {
  let a: usize = 0;
  let b: usize = 0;
  let c: usize = 0;
  let d: usize = 0;
  while (min(min(a, b), min(c, d)) < firstLeaf) {
    a = inline.always(stepDown(nodes, a, block, hasCategories));
    b = inline.always(stepDown(nodes, b, block + 8, hasCategories));
    c = inline.always(stepDown(nodes, c, block + 16, hasCategories));
    d = inline.always(stepDown(nodes, d, block + 24, hasCategories));
  }
  store<usize>(ends, a >> 5);
  store<usize>(ends, b >> 5, 4);
  store<usize>(ends, c >> 5, 8);
  store<usize>(ends, d >> 5, 12);
}

export function walkTree(
  nodes: usize,
  firstLeaf: usize,
  block: usize,
  count: usize,
  ends: usize,
  hasCategories: bool,
): void {
  for (const end = block + count * 8; block < end; block += 32, ends += 16) {
    if (hasCategories) inline.always(walkFour(nodes, firstLeaf, block, ends, true));
    else inline.always(walkFour(nodes, firstLeaf, block, ends, false));
  }
}
