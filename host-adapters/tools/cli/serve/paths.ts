/** A segment that some server reads as `..`, or a percent sign that a second decoding might make into one. */
const PATH_TRAVERSAL = /(?:^|[/\\])\.\.|%(?:2e|2f|5c|25)/i;

/**
 * Returns a test for whether a path is at or beneath one of the prefixes. A skipped page exposes its guarded text, so
 * the test is strict: `/admin` matches neither `/admin-tips` nor `/admin/../post`.
 */
export function beneathAny(prefixes: readonly string[]): (path: string) => boolean {
  const folders = prefixes.map((prefix) => (decoded(prefix) ?? prefix).replace(/\/*$/, '/'));
  return (path) => {
    const name = decoded(path.split(/[?#]/, 1)[0]);
    return name !== undefined && folders.some((folder) => `${name}/`.startsWith(folder)) && !PATH_TRAVERSAL.test(name);
  };
}

export function decoded(pathname: string): string | undefined {
  try {
    return decodeURIComponent(pathname);
  } catch {
    return undefined;
  }
}
