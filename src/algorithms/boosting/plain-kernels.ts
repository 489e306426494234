import type { BoostKernels } from "../../numeric/kernels/signatures.ts";

const { fround } = Math;

/** A side's score in single precision, rounded at each step as the kernel rounds it. */
export function sideScore(gradient: number, hessian: number, penalty: number): number {
  return fround(fround(fround(gradient) * fround(gradient)) / fround(fround(hessian) + fround(penalty)));
}

/** The twins of assembly/boosting.ts, which give the same bits. Addresses are in bytes. */
export function plainKernels(buffer: ArrayBuffer): BoostKernels {
  const [bytes, words, floats] = [new Uint8Array(buffer), new Int32Array(buffer), new Float32Array(buffer)];
  const wordAt = (address: number, index: number): number => words[address / 4 + index];
  return {
    /** Plain loops need no table. */
    prepareDividing() {},

    /** Adds each row to the cell of its bin in every input. Bins lie in blocks of four inputs, `stride` bytes apart. */
    addRows(rows, count, bins, stride, offsets, width, gradients, histogram) {
      for (let input = 0; input < width; input++) {
        const [own, first] = [bins + (input >> 2) * stride + (input & 3), (histogram + wordAt(offsets, input)) / 4];
        for (let at = 0; at < count; at++) {
          const row = wordAt(rows, at);
          const cell = first + 4 * bytes[own + 4 * row];
          words[cell] += wordAt(gradients, 2 * row);
          words[cell + 1] += wordAt(gradients, 2 * row + 1);
          words[cell + 2]++;
        }
      }
    },

    /** Adds one histogram to another, or with a sign of -1 takes it away. */
    combineHistograms(whole, part, cells, sign) {
      for (let at = 0; at < 4 * cells; at++) words[whole / 4 + at] += sign * wordAt(part, at);
    },

    /** A span is the start and end of a list of cells in `orders`. Adds what a split after each of them would gain. */
    addGains(histogram, orders, spans, spanCount, gains, gradient, hessian, rows, minLeaf, penalty, unsplit) {
      for (let span = 0; span < spanCount; span++) {
        let [leftGradient, leftHessian, leftRows] = [0, 0, 0];
        for (let at = wordAt(spans, 2 * span); at < wordAt(spans, 2 * span + 1); at++) {
          const cell = 4 * wordAt(orders, at);
          leftGradient += wordAt(histogram, cell);
          leftHessian += wordAt(histogram, cell + 1);
          leftRows += wordAt(histogram, cell + 2);
          if (Math.min(leftRows, rows - leftRows) < minLeaf) continue;
          const left = sideScore(leftGradient, leftHessian, penalty);
          const right = sideScore(gradient - leftGradient, hessian - leftHessian, penalty);
          floats[gains / 4 + at] += Math.max(0, fround(fround(left + right) - fround(unsplit)));
        }
      }
    },

    /** The first position of the greatest gain in the spans, or -1 if all are 0. */
    greatestGain(gains, spans, spanCount) {
      let [best, greatest] = [-1, 0];
      for (let span = 0; span < spanCount; span++)
        for (let at = wordAt(spans, 2 * span); at < wordAt(spans, 2 * span + 1); at++)
          if (floats[gains / 4 + at] > greatest) [best, greatest] = [at, floats[gains / 4 + at]];
      return best;
    },

    /** Stable partition, with the rows whose bin `isLeft` first. Returns how many they are. */
    divideByBin(list, count, bins, isLeft, spare) {
      let [left, right] = [0, 0];
      for (let at = 0; at < count; at++) {
        const row = wordAt(list, at);
        if (bytes[isLeft + bytes[bins + 4 * row]]) words[list / 4 + left++] = row;
        else words[spare / 4 + right++] = row;
      }
      words.copyWithin(list / 4 + left, spare / 4, spare / 4 + right);
      return left;
    },
  };
}
