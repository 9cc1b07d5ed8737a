import type { Environment } from '../expression/environment.js';
import type { Names } from '../expression/names.js';
import type { Task } from '../time/task.js';
import type { Call } from './call.js';
import type { DocumentContext } from './document-context.js';

/** The context in which a span is rendered: its document, its enclosing calls and the names that it sees. */
export interface Scope extends Environment {
  readonly document: DocumentContext;
  /** The task that is aborted when this scope's output is no longer needed. */
  readonly task: Task;
  /** The nearest enclosing call. */
  readonly call: Call | undefined;
  /** The enclosing top-level call. */
  readonly root: Call | undefined;
  readonly depth: number;
}

export function withNames({ document, task, call, root, depth }: Scope, names: Names): Scope {
  return { document, task, call, root, depth, names };
}
