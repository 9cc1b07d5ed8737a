/**
 * Replaces a method of a request's object. V8 takes a function that is written as `res.end = () => …` for long-lived, and
 * so keeps the request and its page until the next major collection. One that is passed here dies young.
 */
export function patch<Target, Name extends keyof Target>(target: Target, name: Name, method: Target[Name]): void {
  target[name] = method;
}
