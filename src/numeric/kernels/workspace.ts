import { BINARY, SHARED_BINARY } from "./binary.js";
import type { BoostKernels, Kernels } from "./signatures.ts";

/** A memory of WebAssembly. One that is shared can be sent to another thread. */
export interface SharedMemory {
  readonly buffer: ArrayBuffer;
}

/** As much of it as is used here. Node's types leave it out. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum?: number; shared?: boolean }) => SharedMemory;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

interface KernelArrayType {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): ArrayBufferView;
}

/** The arrays that are wanted, each with its type and length. */
type MemoryLayout = Readonly<Record<string, readonly [KernelArrayType, number]>>;

/** The kernels, with arrays in the only memory that they can see. */
export type Workspace<L extends MemoryLayout, K = Kernels> = {
  readonly [Name in keyof L]: InstanceType<L[Name][0]>;
} & {
  readonly kernels: K;
};

interface KernelMemory<K = Kernels> {
  readonly kernels: K;
  readonly buffer: ArrayBuffer;
}

const PAGE = 65_536;
/** The kernels keep their constants below this. */
const FIRST_ADDRESS = 4096;
/** A cache line follows each array, so that a kernel may read a little past its end. */
const spanOf = ([type, length]: MemoryLayout[string]): number =>
  64 * Math.ceil((length * type.BYTES_PER_ELEMENT) / 64 + 1);
const bytesFor = (layout: MemoryLayout): number =>
  Object.values(layout).reduce((end, array) => end + spanOf(array), FIRST_ADDRESS);

let compiled: object | null | undefined;

/** Null where a page's policy forbids WebAssembly, or the engine lacks it or its SIMD. */
function compile(binary: string): object | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(binary), (letter) => letter.charCodeAt(0)));
  } catch {
    return null;
  }
}

function openMemory(bytes: number): KernelMemory | undefined {
  if (compiled === undefined) compiled = compile(BINARY);
  if (compiled === null || bytes >= 2 ** 31) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) });
    return { kernels: new WebAssembly.Instance(compiled, { env: { memory } }).exports, buffer: memory.buffer };
  } catch {
    // Each memory reserves gigabytes of addresses, which a limit on the process may deny. Asking again is slow.
    compiled = null;
    return undefined;
  }
}

function laidOut<L extends MemoryLayout, K>({ kernels, buffer }: KernelMemory<K>, layout: L): Workspace<L, K> {
  const space: Record<string, unknown> = { kernels };
  let address = FIRST_ADDRESS;
  for (const name in layout) {
    space[name] = new layout[name][0](buffer, address, layout[name][1]);
    address += spanOf(layout[name]);
  }
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- it has an array for each name of the layout
  return space as Workspace<L, K>;
}

/** A workspace to keep, filled with zeros. Without one, the caller does the work in plain loops. */
export function ownWorkspace<const L extends MemoryLayout>(layout: L): Workspace<L> | undefined {
  const memory = openMemory(bytesFor(layout));
  return memory && laidOut(memory, layout);
}

let compiledToShare: object | null | undefined;

/** The kernels for a memory that `sharedWorkspace` made, on this thread or another. */
export function kernelsIn(memory: SharedMemory): BoostKernels | undefined {
  compiledToShare ??= compile(SHARED_BINARY);
  return compiledToShare ? new WebAssembly.Instance(compiledToShare, { env: { memory } }).exports : undefined;
}

/** As `ownWorkspace`, in a memory that other threads can work in too. */
export function sharedWorkspace<const L extends MemoryLayout>(
  layout: L,
): (Workspace<L, BoostKernels> & { readonly memory: SharedMemory }) | undefined {
  const pages = Math.ceil(bytesFor(layout) / PAGE);
  try {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    const kernels = kernelsIn(memory);
    return kernels && { ...laidOut({ kernels, buffer: memory.buffer }, layout), memory };
  } catch {
    // It is too large, or the page may not share memory.
    return undefined;
  }
}

/** The same arrays in ordinary memory, for plain twins that take addresses as the kernels do. */
export function plainWorkspace<const L extends MemoryLayout, K>(
  layout: L,
  twinsIn: (buffer: ArrayBuffer) => K,
): Workspace<L, K> {
  const buffer = new ArrayBuffer(bytesFor(layout));
  return laidOut({ kernels: twinsIn(buffer), buffer }, layout);
}

/** Pages take memory only once they are touched. */
const SCRATCH_BYTES = 16 * 2 ** 20;
let scratch: KernelMemory | undefined;

/** An uninitialised workspace, valid only until the next is requested. */
export function scratchWorkspace<const L extends MemoryLayout>(layout: L): Workspace<L> | undefined {
  if (bytesFor(layout) > SCRATCH_BYTES) return ownWorkspace(layout);
  scratch ??= openMemory(SCRATCH_BYTES);
  return scratch && laidOut(scratch, layout);
}

/** Part of a layout: arrays of one type, by their names. */
export type Lengths<Name extends string, Type> = Record<Name, readonly [Type, number]>;
