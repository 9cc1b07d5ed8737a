import binary from './skip.wat?binary';

/** The exports of `skip.wat`. */
export interface Simd {
  readonly memory: WebAssembly.Memory;
  find(byte: number, at: number, end: number): number;
  findThree(first: number, middle: number, last: number, span: number, at: number, end: number): number;
  findLast(byte: number, from: number, end: number): number;
  findName(at: number, end: number, bit: number, a: number, b: number, c: number): number;
  skip(at: number, until: number, end: number, overTags: number, list: number, a: number, b: number, c: number): number;
}

/** Instantiates `skip.wat`. Returns undefined if WebAssembly or its vector instructions are missing or forbidden. */
export function loadSimd(): Simd | undefined {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(binary))).exports as unknown as Simd;
  } catch {
    return undefined;
  }
}
