/** For each set of four bits, the shuffle that brings the marked ones of four rows to the front. */
const PACKINGS = memory.data(256, 16);

export function prepareDividing(): void {
  for (let marks: usize = 0; marks < 16; marks++) {
    for (let lane: u32 = 0, to = PACKINGS + marks * 16; lane < 4; lane++) {
      if ((u32(marks) & (1 << lane)) === 0) continue;
      store<u32>(to, 0x03020100 + lane * 0x04040404);
      to += 4;
    }
  }
}

export function packed(rows: v128, marks: usize): v128 {
  return i8x16.swizzle(rows, v128.load(PACKINGS + marks * 16));
}
