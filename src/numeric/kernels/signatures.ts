/** The `byteOffset` of an array in the kernels' workspace. */
type Address = number;

/** A block's address, its number of columns, and the bytes from one column to the next. */
export type BlockShape = [block: Address, columns: number, stride: number];

/** What assembly/shared.ts exports. algorithms/boosting/plain-kernels.ts says what each does. */
export interface BoostKernels {
  /** Once for each memory, before any rows are divided. */
  prepareDividing(): void;
  addRows(
    rows: Address,
    count: number,
    bins: Address,
    stride: number,
    offsets: Address,
    width: number,
    gradients: Address,
    histogram: Address,
  ): void;
  combineHistograms(whole: Address, part: Address, cells: number, sign: number): void;
  addGains(
    histogram: Address,
    orders: Address,
    spans: Address,
    spanCount: number,
    gains: Address,
    gradient: number,
    hessian: number,
    rows: number,
    minLeaf: number,
    penalty: number,
    unsplit: number,
  ): void;
  greatestGain(gains: Address, spans: Address, spanCount: number): number;
  divideByBin(list: Address, count: number, bins: Address, isLeft: Address, spare: Address): number;
}

/** What assembly/index.ts exports. */
export interface Kernels extends BoostKernels {
  multiply(...shape: [...BlockShape, coefficients: Address, product: Address]): void;
  multiplyTransposed(...shape: [...BlockShape, byRow: Address, sums: Address]): void;
  /** `factors` may be 0, for none. */
  addCrossProducts(...shape: [...BlockShape, factors: Address, sums: Address]): void;
  /** `dots` is scratch, with one number per column. */
  absorbRows(...shape: [...BlockShape, factors: Address, r: Address, dots: Address]): void;
  quadraticForms(...shape: [...BlockShape, r: Address, forms: Address]): void;

  /** Points are taken in pairs. The targets are in fours, each four coordinate after coordinate. */
  squaredDistances(
    points: Address,
    count: number,
    columns: number,
    targets: Address,
    targetFours: number,
    squares: Address,
  ): void;
  /** A panel holds 16 points, one pair of coordinates after another. */
  layOutScreen(
    panels: Address,
    lengths: Address,
    query: Address,
    pairs: number,
    found: Address,
    squares: Address,
  ): void;
  /** Lists the points within `limit` of the query and their squared distances, and gives their number. */
  screenPoints(firstPanel: number, endPanel: number, queryLength: number, limit: number): number;

  /**
   * `state` and `ones` have two numbers a place, and `ones` may be 0, for none. `sums` holds the first variance, the
   * centre, the change and the step at which the gain has converged. It receives the three sums, and `variances` each
   * step's.
   */
  filterArma(
    values: Address,
    count: number,
    size: number,
    gain: Address,
    state: Address,
    ones: Address,
    lags: Address,
    lagWeights: Address,
    lagCount: number,
    sums: Address,
    variances: Address,
  ): void;

  /** Moves the marked rows of a list to its front, and gives their number. */
  divide(list: Address, count: number, isLeft: Address, spare: Address): number;
  divideEach(lists: Address, listCount: number, stride: number, count: number, isLeft: Address, spare: Address): void;
  scanNumbers(
    list: Address,
    length: number,
    codes: Address,
    draws: Address,
    deviations: Address,
    size: number,
    minLeaf: number,
    lead: number,
    bar: Address,
  ): number;
  /** `firstLeaf` is an offset among the nodes. Rows are taken in fours. */
  walkTree(
    nodes: Address,
    firstLeaf: number,
    block: Address,
    count: number,
    ends: Address,
    hasCategories: number,
  ): void;

  /**
   * Fills `kinds` and `values` by column, `capacity` cells each. `others` gets the cell, start and end of each field that
   * is no plain number, and `counts` how many rows, bytes and such fields were taken.
   */
  scanDelimited(
    bytes: Address,
    length: number,
    delimiter: number,
    width: number,
    capacity: number,
    kinds: Address,
    values: Address,
    others: Address,
    counts: Address,
  ): void;
  /** Makes text cells of the known fields among `others`, keeps the rest there, and gives their number. */
  fillKnownFields(
    slots: Address,
    slotBits: number,
    bytes: Address,
    others: Address,
    count: number,
    width: number,
    rows: number,
    kinds: Address,
    values: Address,
  ): number;
  rememberField(
    slots: Address,
    slotBits: number,
    column: number,
    start: Address,
    length: number,
    code: number,
    free: Address,
  ): Address;
  /**
   * Writes lines of CSV at `to`, and gives the first row that it left. `plan` has six numbers for each column, as
   * assembly/records.ts lists them, and `end` gets the address after the last line.
   */
  writeRecords(
    plan: Address,
    width: number,
    marks: Address,
    row: number,
    endRow: number,
    to: Address,
    limit: Address,
    end: Address,
  ): number;
  /** `places` gets each cell's row, column and style, and `counts` the last row's number and the bytes and cells taken. */
  scanSheetRows(bytes: Address, places: Address, values: Address, counts: Address): void;
  crc32(bytes: Address, length: number, table: Address, earlier: number): number;
}
