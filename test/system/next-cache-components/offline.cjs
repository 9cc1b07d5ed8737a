// `next dev` would ask a registry for Next's latest version.
const { fetch } = globalThis;
globalThis.fetch = (input, init) =>
  /^https:/.test(input.url ?? input) ? Promise.reject(new Error('Tests stay on loopback.')) : fetch(input, init);
