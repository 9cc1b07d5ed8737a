/** Replaces `simd.ts` on edge runtimes, which refuse a bundle that even mentions compiling WebAssembly. */
export function loadSimd(): undefined {
  return undefined;
}
