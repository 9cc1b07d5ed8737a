'use client';

// The only code of this package that reaches the browser. It must be imported dynamically and in no other way, which
// gives it a file of its own in the build, with the directive above.

import { Component, type ReactNode } from 'react';
import { rethrowControlFlow } from './control-flow.js';

/** Shows nothing in the place of a component that throws. React logs the error. */
export class Boundary extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(error: unknown) {
    rethrowControlFlow(error);
    return { hasFailed: true };
  }

  override render(): ReactNode {
    return this.state.hasFailed ? null : this.props.children;
  }
}
