/** The kernels' WebAssembly, in base 64. The build compiles it from assembly/. */
export const BINARY: string;

/** Those of assembly/shared.ts, for a memory that threads share. */
export const SHARED_BINARY: string;
