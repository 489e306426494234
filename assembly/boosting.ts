// The twins of src/algorithms/boosting/plain-kernels.ts, which says what each does. A cell of a histogram is four whole
// numbers: the sums of the gradients and of the hessians, the rows, and a spare.

import { packed } from "./packing";

function addToCell(cell: usize, row: v128): void {
  v128.store(cell, i32x4.add(v128.load(cell), row));
}

export function addRows(
  rows: usize,
  count: usize,
  bins: usize,
  stride: usize,
  offsets: usize,
  width: usize,
  gradients: usize,
  histogram: usize,
): void {
  const end = rows + count * 4;
  const oneRow = i32x4(0, 0, 1, 0);
  for (const last = offsets + width * 4; offsets < last; offsets += 16, bins += stride) {
    const a = histogram + load<usize>(offsets);
    const b = histogram + load<usize>(offsets, 4);
    const c = histogram + load<usize>(offsets, 8);
    const d = histogram + load<usize>(offsets, 12);
    for (let at = rows; at < end; at += 4) {
      const row = load<usize>(at);
      const word = load<usize>(bins + (row << 2));
      const sums = v128.or(v128.load64_zero(gradients + (row << 3)), oneRow);
      inline.always(addToCell(a + ((word & 255) << 4), sums));
      inline.always(addToCell(b + ((word >> 4) & 4080), sums));
      inline.always(addToCell(c + ((word >> 12) & 4080), sums));
      inline.always(addToCell(d + ((word >> 24) << 4), sums));
    }
  }
}

export function combineHistograms(whole: usize, part: usize, cells: usize, sign: i32): void {
  for (const end = whole + cells * 16; whole < end; whole += 16, part += 16)
    v128.store(whole, i32x4.add(v128.load(whole), i32x4.mul(v128.load(part), i32x4.splat(sign))));
}

function sideScores(gradients: v128, hessians: v128, penalty: v128): v128 {
  const sums = f32x4.convert_i32x4_s(gradients);
  return f32x4.div(f32x4.mul(sums, sums), f32x4.add(f32x4.convert_i32x4_s(hessians), penalty));
}

export function addGains(
  histogram: usize,
  orders: usize,
  spans: usize,
  spanCount: usize,
  gains: usize,
  gradient: i32,
  hessian: i32,
  rows: i32,
  minLeaf: i32,
  penalty: f32,
  unsplit: f32,
): void {
  const penalties = f32x4.splat(penalty);
  for (const last = spans + spanCount * 8; spans < last; spans += 8) {
    let d = i32x4.splat(0);
    for (let at = load<usize>(spans) * 4, end = load<usize>(spans, 4) * 4; at < end; at += 16) {
      const a = i32x4.add(d, v128.load(histogram + (load<usize>(orders + at) << 4)));
      const b = i32x4.add(a, v128.load(histogram + (load<usize>(orders + at, 4) << 4)));
      const c = i32x4.add(b, v128.load(histogram + (load<usize>(orders + at, 8) << 4)));
      d = i32x4.add(c, v128.load(histogram + (load<usize>(orders + at, 12) << 4)));
      const counts = v128.shuffle<i64>(v128.shuffle<i32>(a, b, 2, 6, 3, 7), v128.shuffle<i32>(c, d, 2, 6, 3, 7), 0, 2);
      const smaller = i32x4.min_s(counts, i32x4.sub(i32x4.splat(rows), counts));
      const isAllowed = i32x4.ge_s(smaller, i32x4.splat(minLeaf));
      if (!v128.any_true(isAllowed)) continue;
      const low = v128.shuffle<i32>(a, b, 0, 4, 1, 5);
      const high = v128.shuffle<i32>(c, d, 0, 4, 1, 5);
      const gradients = v128.shuffle<i64>(low, high, 0, 2);
      const hessians = v128.shuffle<i64>(low, high, 1, 3);
      const left = inline.always(sideScores(gradients, hessians, penalties));
      const right = inline.always(
        sideScores(i32x4.sub(i32x4.splat(gradient), gradients), i32x4.sub(i32x4.splat(hessian), hessians), penalties),
      );
      const gain = f32x4.pmax(f32x4.splat(0), f32x4.sub(f32x4.add(left, right), f32x4.splat(unsplit)));
      v128.store(gains + at, f32x4.add(v128.load(gains + at), v128.and(gain, isAllowed)));
    }
  }
}

/** Numbers of 0 or more are in the same order as their bits are. */
export function greatestGain(gains: usize, spans: usize, spanCount: usize): i32 {
  let greatest: i32 = 0;
  let best: usize = 0;
  for (const last = spans + spanCount * 8; spans < last; spans += 8) {
    const start = gains + load<usize>(spans) * 4;
    let most = i32x4.splat(0);
    for (let at = start, end = gains + load<usize>(spans, 4) * 4; at < end; at += 16)
      most = i32x4.max_s(most, v128.load(at));
    most = i32x4.max_s(most, v128.shuffle<i32>(most, most, 2, 3, 0, 1));
    const own = max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1));
    if (own <= greatest) continue;
    greatest = own;
    best = start;
  }
  if (greatest === 0) return -1;
  while (load<i32>(best) !== greatest) best += 4;
  return i32((best - gains) >> 2);
}

function sideOf(bins: usize, isLeft: usize, at: usize): usize {
  return load<u8>(isLeft + load<u8>(bins + (load<usize>(at) << 2)));
}

export function divideByBin(list: usize, count: usize, bins: usize, isLeft: usize, spare: usize): usize {
  const end = list + count * 4;
  let at = list;
  let left = list;
  let right = spare;
  for (; at + 32 <= end; at += 32) {
    const lowMarks = inline.always(marksOf(bins, isLeft, at));
    const highMarks = inline.always(marksOf(bins, isLeft, at + 16));
    const lowRows = v128.load(at);
    const highRows = v128.load(at, 16);
    const low = popcnt(lowMarks) * 4;
    const both = low + popcnt(highMarks) * 4;
    v128.store(left, packed(lowRows, lowMarks));
    v128.store(left + low, packed(highRows, highMarks));
    v128.store(right, packed(lowRows, lowMarks ^ 15));
    v128.store(right + 16 - low, packed(highRows, highMarks ^ 15));
    left += both;
    right += 32 - both;
  }
  for (; at < end; at += 4) {
    const row = load<usize>(at);
    const step = sideOf(bins, isLeft, at) * 4;
    store<usize>(left, row);
    store<usize>(right, row);
    left += step;
    right += 4 - step;
  }
  memory.copy(left, spare, end - left);
  return (left - list) >> 2;
}

function marksOf(bins: usize, isLeft: usize, at: usize): usize {
  return (
    inline.always(sideOf(bins, isLeft, at)) |
    (inline.always(sideOf(bins, isLeft, at + 4)) << 1) |
    (inline.always(sideOf(bins, isLeft, at + 8)) << 2) |
    (inline.always(sideOf(bins, isLeft, at + 12)) << 3)
  );
}
