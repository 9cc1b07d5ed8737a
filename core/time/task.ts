import { ignore } from '../common/promises.js';

/** A node in a tree of abortable work. A task is listed among its parent's children only while it waits. */
export class Task {
  readonly parent: Task | undefined;
  /** The task handles the failures of its descendants itself, as `<try>` does. */
  catchesFailures = false;
  aborted = false;
  reason: unknown = undefined;
  private children: Set<Task> | undefined = undefined;
  private controller: AbortController | undefined = undefined;
  private reject: ((reason: unknown) => void) | undefined = undefined;

  constructor(parent: Task | undefined) {
    this.parent = parent;
  }

  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController();
      if (this.aborted) this.controller.abort(this.reason);
    }
    return this.controller.signal;
  }

  get hasChildren(): boolean {
    return this.children !== undefined && this.children.size > 0;
  }

  /** Returns this task or its nearest ancestor that passes the test. */
  closest(test: (task: Task) => boolean): Task | undefined {
    let task: Task | undefined = this;
    while (task && !test(task)) task = task.parent;
    return task;
  }

  throwIfAborted(): void {
    for (let task: Task | undefined = this; task; task = task.parent) if (task.aborted) throw task.reason;
  }

  abort(reason: unknown): void {
    if (this.aborted) return;
    this.aborted = true;
    this.reason = reason;
    this.reject?.(reason);
    this.abortChildren(reason);
    this.controller?.abort(reason);
  }

  abortChildren(reason: unknown): void {
    for (const child of this.children ?? []) child.abort(reason);
  }

  /** Waits for `work` with this task linked to its parent. Rejects as soon as the task is aborted. */
  async wait(work: Promise<void>): Promise<void> {
    work.catch(ignore);
    const failed = this.closest((task) => task.aborted);
    if (failed) this.abort(failed.reason);
    if (this.aborted) throw this.reason;
    if (this.parent) this.parent.link(this, true);
    try {
      await new Promise((resolve, reject) => {
        this.reject = reject;
        work.then(resolve, reject);
      });
    } finally {
      if (this.parent) this.parent.link(this, false);
    }
  }

  protected childrenChanged(): void {}

  private link(child: Task, isWaiting: boolean): void {
    this.children ??= new Set();
    if (isWaiting) this.children.add(child);
    else this.children.delete(child);
    this.childrenChanged();
  }
}
