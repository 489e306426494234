import type { Pace } from "../../base/task.ts";
import type { Limits } from "../options.ts";
import { asDamage, damagedFile, encryptedFile, overLimit } from "../refusals.ts";
import { type ByteSource, chunksOf } from "../source.ts";
import { crc32 } from "./crc.ts";

/** One file in a zip archive, as its directory describes it. */
export interface ZipEntry {
  readonly name: string;
  readonly method: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
  readonly offset: number;
}

export const [STORED, DEFLATED] = [0, 8];
export const SIGNATURES = { local: 0x0403_4b50, central: 0x0201_4b50, end: 0x0605_4b50, locator64: 0x0706_4b50 };
const IN_ZIP64 = 0xffff_ffff;
/** Deflate shrinks by 1,000 at most, so a slice of this size never unpacks to more than 16 MB. */
const INFLATED_AT_ONCE = 16 * 1024;
/** Below this, setting up the platform's inflater costs more than it saves. */
const LEAST_FOR_PLATFORM = 16 * 1024;

async function* inflateInScript(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { Inflate } = await import("fflate");
  const ready: Uint8Array[] = [];
  const inflater = new Inflate((chunk) => void ready.push(chunk));
  for await (const chunk of packed) {
    for (let at = 0; at < chunk.length; at += INFLATED_AT_ONCE) {
      inflater.push(chunk.subarray(at, at + INFLATED_AT_ONCE));
      yield* ready.splice(0);
    }
  }
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

async function directoryBytes(source: ByteSource): Promise<Uint8Array> {
  const tailStart = Math.max(0, source.size - 66_000);
  const tail = viewOf(await source.read(tailStart, source.size - tailStart));
  let end = tail.byteLength - 22;
  while (end >= 0 && tail.getUint32(end, true) !== SIGNATURES.end) end--;
  if (end < 0) throw damagedFile(source.name, "it is cut short (truncated), so its list of contents is missing");
  let [size, offset] = [tail.getUint32(end + 12, true), tail.getUint32(end + 16, true)];
  if (end >= 20 && tail.getUint32(end - 20, true) === SIGNATURES.locator64) {
    const end64 = viewOf(await source.read(Math.min(source.size, Number(tail.getBigUint64(end - 12, true))), 56));
    [size, offset] = [Number(end64.getBigUint64(40, true)), Number(end64.getBigUint64(48, true))];
  }
  if (offset + size > source.size) throw damagedFile(source.name, "a part of it is missing");
  return source.read(offset, size);
}

function listEntries(name: string, directory: Uint8Array): ZipEntry[] {
  const view = viewOf(directory);
  const entries = [];
  for (let at = 0; at < directory.length;) {
    if (view.getUint32(at, true) !== SIGNATURES.central) throw new RangeError("Not a directory entry.");
    if (view.getUint16(at + 8, true) & 1) throw encryptedFile(name);
    const extra = at + 46 + view.getUint16(at + 28, true);
    const extraEnd = extra + view.getUint16(at + 30, true);
    let wide = extra;
    while (wide < extraEnd && view.getUint16(wide, true) !== 1) wide += 4 + view.getUint16(wide + 2, true);
    wide -= 4;
    const [size, packedSize, offset] = [24, 20, 42].map((field) => {
      const value = view.getUint32(at + field, true);
      return value === IN_ZIP64 ? Number(view.getBigUint64((wide += 8), true)) : value;
    });
    const entryName = new TextDecoder().decode(directory.subarray(at + 46, extra));
    entries.push({
      name: entryName,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      size,
      packedSize,
      offset,
    });
    at = extraEnd + view.getUint16(at + 32, true);
  }
  return entries;
}

/** Names of parts do not depend on case, and some programs write them with backslashes. */
const keyOf = (name: string): string => name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

/** Reads a zip archive entry by entry, and checks each against its size and checksum. */
export class Zip {
  readonly source: ByteSource;
  readonly entries: readonly ZipEntry[];
  private readonly byName: Map<string, ZipEntry>;

  private constructor(source: ByteSource, entries: readonly ZipEntry[]) {
    this.source = source;
    this.entries = entries;
    this.byName = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
  }

  static async open(source: ByteSource, limits: Limits): Promise<Zip> {
    const entries = await directoryBytes(source)
      .then((directory) => listEntries(source.name, directory))
      .catch((error: unknown) => {
        throw error instanceof RangeError ? damagedFile(source.name, "its list of contents is broken") : error;
      });
    // Unpacking stops at an entry's stated size, so the stated sizes can be trusted.
    if (entries.reduce((total, { size }) => total + size, 0) > limits.maxUnpackedMb * 1e6)
      throw overLimit(source.name, limits, "maxUnpackedMb");
    return new Zip(source, entries);
  }

  find(name: string): ZipEntry | undefined {
    return this.byName.get(keyOf(name));
  }

  async *packed(entry: ZipEntry, pace: Pace): AsyncGenerator<Uint8Array> {
    const header = viewOf(await this.source.read(Math.min(entry.offset, this.source.size), 30));
    if (header.byteLength < 30 || header.getUint32(0, true) !== SIGNATURES.local) throw this.broken(entry);
    const start = entry.offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
    if (start + entry.packedSize > this.source.size) throw this.broken(entry);
    yield* chunksOf(this.source, pace, start, start + entry.packedSize);
  }

  async *unpacked(entry: ZipEntry, pace: Pace): AsyncGenerator<Uint8Array> {
    if (entry.method !== STORED && entry.method !== DEFLATED) throw this.broken(entry);
    // `pace` is called here, outside the inflater, so that cancellation is never reported as damage.
    const packed = this.packed(entry, () => Promise.resolve());
    const { inflate = inflateInScript } = entry.packedSize < LEAST_FOR_PLATFORM ? {} : this.source;
    let [size, crc] = [0, 0];
    for await (const chunk of entry.method === STORED ? packed : this.checked(inflate(packed), entry)) {
      [size, crc] = [size + chunk.length, crc32(chunk, crc)];
      if (size > entry.size) throw this.broken(entry);
      yield chunk;
      await pace(size / Math.max(1, entry.size));
    }
    if (size !== entry.size || crc !== entry.crc) throw this.broken(entry);
  }

  private async *checked(chunks: AsyncIterable<Uint8Array>, entry: ZipEntry): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
    } catch (error) {
      throw asDamage(error, this.source.name, `its part ${entry.name} cannot be unpacked`);
    }
  }

  private broken(entry: ZipEntry): Error {
    return damagedFile(this.source.name, `its part ${entry.name} cannot be unpacked`);
  }
}
