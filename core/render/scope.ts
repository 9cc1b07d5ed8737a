import type { Environment } from '../expression/environment.js';
import type { Names } from '../expression/names.js';
import type { Task } from '../time/task.js';
import type { Call } from './call.js';
import type { DocumentContext } from './document-context.js';

/** Where something is being rendered. */
export interface Scope extends Environment {
  readonly document: DocumentContext;
  /** What is aborted if this is no longer wanted. */
  readonly task: Task;
  /** The nearest call that it is beneath. */
  readonly call: Call | undefined;
  /** The top-level call that it is beneath. */
  readonly root: Call | undefined;
  readonly depth: number;
}

export function withNames({ document, task, call, root, depth }: Scope, names: Names): Scope {
  return { document, task, call, root, depth, names };
}
