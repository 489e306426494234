import { type ErrorReason, ERRORS } from "../graph.ts";

/** An error is held as its position here plus 1, so that 0 is none. */
export const REASONS = Object.keys(ERRORS).filter((key): key is ErrorReason => key in ERRORS);

export const errorCode = (reason: ErrorReason): number => REASONS.indexOf(reason) + 1;

const NO_NUMBERS = new Float64Array(0);

/** The values of one operation, for one block of rows. */
export class Register {
  numbers: Float64Array;
  readonly texts: string[];
  /** Absent where no row of the block has one, as is usual. */
  errors: Uint8Array | undefined = undefined;
  /** For a variable that holds numbers: the first `gapCount` are its missing rows. */
  gaps: Int32Array | undefined = undefined;
  gapCount = 0;
  readonly isText: boolean;
  private readonly size: number;
  private errorBuffer: Uint8Array | undefined = undefined;

  constructor(size: number, isText: boolean) {
    this.size = size;
    this.isText = isText;
    this.numbers = isText ? NO_NUMBERS : new Float64Array(size);
    this.texts = isText ? Array.from({ length: size }, () => "") : [];
  }

  /** A row keeps its first error. */
  addError(row: number, code: number): void {
    this.errors ??= (this.errorBuffer ??= new Uint8Array(this.size)).fill(0);
    this.errors[row] ||= code;
  }

  inheritErrors(parts: readonly Register[], count: number): void {
    for (const { errors } of parts)
      if (errors) for (let row = 0; row < count; row++) if (errors[row] !== 0) this.addError(row, errors[row]);
  }
}

/** Fills a register for the `count` rows from `start`. */
export type Kernel = (count: number, start: number) => void;
