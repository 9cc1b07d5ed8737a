/** Edge runtimes refuse a bundle that so much as mentions compiling WebAssembly. */
export function loadSimd(): undefined {
  return undefined;
}
