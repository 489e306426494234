import { LARGEST_EXPONENT } from "../graph.ts";

// Each operation has a loop of its own, since a shared loop that calls them is several times slower.

type Binary = (out: Float64Array, left: Float64Array, right: Float64Array, count: number) => void;
type Unary = (out: Float64Array, of: Float64Array, count: number) => void;

export const BINARY: Readonly<Record<"sum" | "times" | "over" | "max" | "min", Binary>> = {
  sum(out, left, right, count) {
    for (let row = 0; row < count; row++) out[row] = left[row] + right[row];
  },
  times(out, left, right, count) {
    for (let row = 0; row < count; row++) out[row] = left[row] * right[row];
  },
  over(out, left, right, count) {
    for (let row = 0; row < count; row++) out[row] = left[row] / right[row];
  },
  max(out, left, right, count) {
    for (let row = 0; row < count; row++) out[row] = Math.max(left[row], right[row]);
  },
  min(out, left, right, count) {
    for (let row = 0; row < count; row++) out[row] = Math.min(left[row], right[row]);
  },
};

export const UNARY: Readonly<Record<"negate" | "square" | "sqrt" | "abs" | "floor" | "exp" | "ln", Unary>> = {
  negate(out, of, count) {
    for (let row = 0; row < count; row++) out[row] = -of[row];
  },
  square: (out, of, count) => BINARY.times(out, of, of, count),
  sqrt(out, of, count) {
    for (let row = 0; row < count; row++) out[row] = Math.sqrt(of[row]);
  },
  abs(out, of, count) {
    for (let row = 0; row < count; row++) out[row] = Math.abs(of[row]);
  },
  floor(out, of, count) {
    for (let row = 0; row < count; row++) out[row] = Math.floor(of[row]);
  },
  exp(out, of, count) {
    for (let row = 0; row < count; row++)
      out[row] = of[row] < -LARGEST_EXPONENT ? 0 : Math.exp(Math.min(of[row], LARGEST_EXPONENT));
  },
  ln(out, of, count) {
    for (let row = 0; row < count; row++) out[row] = Math.log(of[row]);
  },
};
