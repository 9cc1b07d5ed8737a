'use client';

// The only code of this package that reaches the browser. It must be imported dynamically and in no other way, which
// gives it a file of its own in the build, with the directive above.

import { Component, type ReactNode, useEffect } from 'react';
import { rethrowControlFlow } from './control-flow.js';

interface Attempt {
  children?: ReactNode;
  hasFailed: boolean;
}

/** Shows nothing in the place of a component that throws. React logs the error. */
export class Boundary extends Component<{ children?: ReactNode }, Attempt> {
  override state: Attempt = { hasFailed: false };

  /** After a refresh, the same place may hold a tag that works. */
  static getDerivedStateFromProps({ children }: { children?: ReactNode }, last: Attempt): Attempt | null {
    return children === last.children ? null : { children, hasFailed: false };
  }

  static getDerivedStateFromError(error: unknown) {
    rethrowControlFlow(error);
    return { hasFailed: true };
  }

  override render(): ReactNode {
    return this.state.hasFailed ? null : this.props.children;
  }
}

/** A script that React inserts, as it does after a `<Link>` navigation, never runs. A module that has run won't again. */
export function Scripts({ paths }: { paths: string[] }): null {
  useEffect(() => {
    // The policy in force is that of the first page, whose nonce is not this render's.
    const nonce = document.querySelector<HTMLScriptElement>('script[nonce]')?.nonce ?? '';
    const scripts = paths.map((src) => Object.assign(document.createElement('script'), { type: 'module', nonce, src }));
    document.head.append(...scripts);
    return () => {
      for (const script of scripts) script.remove();
    };
  }, [paths]);
  return null;
}
