type PlainFunction = (props: object) => unknown;

/** In a server component, what a `'use client'` module exports is only a reference, for the browser to follow. */
function isClientReference(type: unknown): boolean {
  return (type as { $$typeof?: unknown }).$$typeof === Symbol.for('react.client.reference');
}

/**
 * Whether the adapter can call the component itself, so that React never sees its props. Only React can run a class or
 * a `memo`.
 */
export function isPlainFunction(type: unknown): type is PlainFunction {
  return typeof type === 'function' && !isClientReference(type) && !type.prototype?.isReactComponent;
}

/** An async component uses no hooks, so it can run outside React. */
export function isAsyncFunction(type: unknown): type is PlainFunction {
  return isPlainFunction(type) && Object.prototype.toString.call(type) === '[object AsyncFunction]';
}

export function isComponent(type: unknown): boolean {
  return (
    typeof type === 'function' ||
    (typeof type === 'object' && type !== null && '$$typeof' in type && !('props' in type))
  );
}
