/**
 * Replaces a method of a per-request object. V8 assumes that a function written as `res.end = () => …` is long-lived,
 * and so retains the request and its page until the next major collection. A function that is passed as an argument can
 * be freed by a minor collection.
 */
export function patch<Target, Name extends keyof Target>(target: Target, name: Name, method: Target[Name]): void {
  target[name] = method;
}
