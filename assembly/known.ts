// A hash table of the text fields that a file repeats, so that each is decoded and looked up by the language only once.

// As src/formats/grid/column.ts numbers them.
const EMPTY: u8 = 0;
const TEXT: u8 = 4;

/** Past this many, a field counts as unknown, so that no file can make the search long. */
const MOST_PROBES = 16;
/** An entry is its column, its length and its code, and then its bytes, filled up to a multiple of 16. */
const HEAD: usize = 16;

const MIXER: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const OTHER_MIXER: u64 = (u64(0xc2b2ae3d) << 32) | 0x27d4eb4f;

/** The next 16 bytes, with zeros for those past `left`. */
function block(at: usize, left: usize): v128 {
  const places = v128(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return v128.and(v128.load(at), i8x16.lt_s(places, i8x16.splat(i8(min<usize>(left, 16)))));
}

function mixed(hash: u64, bytes: v128): u64 {
  const low = u64(i64x2.extract_lane(bytes, 0));
  return (hash ^ low ^ (low >> 29)) * MIXER + rotl<u64>(i64x2.extract_lane(bytes, 1), 5) * OTHER_MIXER;
}

function hasSameRest(entry: usize, start: usize, length: usize): bool {
  for (let at: usize = 16; at < length; at += 16)
    if (v128.any_true(v128.xor(block(start + at, length - at), v128.load(entry + at, HEAD)))) return false;
  return true;
}

/** Where the search for a field starts. */
function firstSlot(slotBits: u32, column: u32, start: usize, length: usize): u32 {
  let hash = mixed(column, block(start, length));
  for (let at: usize = 16; at < length; at += 16) hash = mixed(rotl<u64>(hash, 31), block(start + at, length - at));
  return u32(hash >> (64 - slotBits));
}

/** The slot that holds this field's entry, or the empty one that would. 0 if there is neither. */
function slotOf(slots: usize, slotBits: u32, first: u32, column: u32, start: usize, length: usize): usize {
  const opening = block(start, length);
  const head = u64(column) | (u64(length) << 32);
  for (let probe = 0; probe < MOST_PROBES; probe++) {
    const slot = slots + 4 * ((first + probe) & ((1 << slotBits) - 1));
    const entry = load<usize>(slot);
    if (entry === 0) return slot;
    if (load<u64>(entry) !== head || v128.any_true(v128.xor(opening, v128.load(entry, HEAD)))) continue;
    if (length <= 16 || hasSameRest(entry, start, length)) return slot;
  }
  return 0;
}

/** Gives the end of the entry that it makes at `free`, or `free` if it makes none. */
export function rememberField(
  slots: usize,
  slotBits: u32,
  column: u32,
  start: usize,
  length: usize,
  code: u32,
  free: usize,
): usize {
  const slot = slotOf(slots, slotBits, firstSlot(slotBits, column, start, length), column, start, length);
  if (slot === 0 || load<usize>(slot) !== 0) return free;
  store<usize>(slot, free);
  store<u32>(free, column);
  store<usize>(free, length, 4);
  store<u32>(free, code, 8);
  let at: usize = 0;
  for (; at < length; at += 16) v128.store(free + at, block(start + at, length - at), HEAD);
  return free + HEAD + at;
}

/** Fields are taken in runs of this many. */
const RUN: usize = 64;
/** For each field of a run, its first slot and its column, and then what was read ahead. */
const PLACES = memory.data(8 * 64 + 4);

export function fillKnownFields(
  slots: usize,
  slotBits: u32,
  bytes: usize,
  others: usize,
  count: usize,
  width: u32,
  rows: u32,
  kinds: usize,
  values: usize,
): usize {
  let left = others;
  for (let run = others; run < others + 12 * count; run += 12 * RUN) {
    const size = min<usize>(RUN, count - (run - others) / 12);
    for (let at: usize = 0, other = run; at < size; at++, other += 12) {
      const start = load<usize>(other, 4);
      const column = load<u32>(other) % width;
      store<u32>(
        PLACES + 8 * at,
        inline.always(firstSlot(slotBits, column, bytes + start, load<usize>(other, 8) - start)),
      );
      store<u32>(PLACES + 8 * at, column, 4);
    }
    // In so short a loop the processor waits for many entries at once, and they are then in its cache.
    let ahead: u32 = 0;
    for (let at: usize = 0; at < size; at++) ahead += load<u32>(load<usize>(slots + 4 * load<u32>(PLACES + 8 * at)));
    store<u32>(PLACES + 8 * RUN, ahead);
    for (let at: usize = 0, other = run; at < size; at++, other += 12) {
      const column = load<u32>(PLACES + 8 * at, 4);
      const cell = column * rows + load<u32>(other) / width;
      const start = load<usize>(other, 4);
      const length = load<usize>(other, 8) - start;
      const slot = inline.always(slotOf(slots, slotBits, load<u32>(PLACES + 8 * at), column, bytes + start, length));
      const entry: usize = slot === 0 || load<u8>(kinds + cell) !== EMPTY ? 0 : load<usize>(slot);
      if (entry !== 0) {
        store<u8>(kinds + cell, TEXT);
        store<f64>(values + 8 * cell, load<i32>(entry, 8));
      } else {
        store<u64>(left, load<u64>(other));
        store<u32>(left, load<u32>(other, 8), 8);
        left += 12;
      }
    }
  }
  return (left - others) / 12;
}
