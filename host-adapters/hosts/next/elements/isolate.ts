import { type ElementType, Fragment, isValidElement, type ReactNode, Suspense } from 'react';
import { jsx } from 'react/jsx-runtime';
import { isPromiseLike } from '../../../../core/common/promises.js';
import { isPlainFunction } from '../component-kinds.js';
import { rethrowControlFlow } from '../control-flow.js';
import type { ComponentSlot } from '../slots.js';

export interface Safety {
  /** The error boundary, which is a client component. */
  readonly Boundary: ElementType;
  /** Told of a component that threw after its tag's call was over. */
  failed(tag: string, error: unknown): void;
}

/** `next dev` sends every component's props to the browser, so a closure holds them. */
export function TagOutput({ render }: { render(): ReactNode | Promise<ReactNode> }) {
  return render();
}

/** The component's element, made so that a failure in it costs nothing else. */
export function isolate(slot: ComponentSlot, children: ReactNode, fallback: ReactNode, safety: Safety): ReactNode {
  const { type, awaited } = slot;
  // On the server only Suspense stops an error. The browser then tries again, and there the boundary does.
  const shield = (node: unknown, own: ReactNode) =>
    mayThrow(node, own)
      ? jsx(safety.Boundary, { children: jsx(Suspense, { fallback, children: node }) })
      : (node as ReactNode);
  if (awaited) {
    awaited.children = children;
    return shield(awaited.node, awaited.standIn);
  }
  const props = children === undefined ? slot.props : { ...slot.props, children };
  if (!isPlainFunction(type)) return shield(jsx(type, props), undefined);

  const fail = (error: unknown) => {
    rethrowControlFlow(error);
    safety.failed(slot.tag, error);
    return null;
  };
  const render = () => {
    try {
      const node = type(props);
      return isPromiseLike(node)
        ? Promise.resolve(node).then((ready) => shield(ready, children), fail)
        : shield(node, children);
    } catch (error) {
      if (isSuspension(error)) throw error;
      return fail(error);
    }
  };
  const output = jsx(TagOutput, { render });
  return slot.placeholder === undefined ? output : jsx(Suspense, { fallback, children: output });
}

/** Plain elements can't, so a server component that gives only those needs no boundary. Its body is safe already. */
function mayThrow(node: unknown, body: ReactNode): boolean {
  if (typeof node !== 'object' || node === null || node === body) return false;
  if (Array.isArray(node)) return node.some((each) => mayThrow(each, body));
  if (!isValidElement<{ children?: unknown }>(node)) return true;
  return (typeof node.type !== 'string' && node.type !== Fragment) || mayThrow(node.props.children, body);
}

/** `use()` waits by throwing. */
function isSuspension(error: unknown): boolean {
  return (
    isPromiseLike(error) || /^Suspense Exception|React error #460/.test(String((error as Error | undefined)?.message))
  );
}
