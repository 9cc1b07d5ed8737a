import { setFlagsFromString } from 'node:v8';

/**
 * A proxy makes short-lived buffers faster than V8's background thread frees them. V8 takes that for growth, and
 * collects the whole heap every hundred pages or so. Freeing them in each minor collection costs far less.
 */
export function freeBuffersPromptly(): void {
  try {
    setFlagsFromString('--no-concurrent-array-buffer-sweeping');
  } catch {
    // The runtime is not V8.
  }
}
