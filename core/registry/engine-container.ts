import type { DependencyContainer, InjectionToken } from 'tsyringe';
import type { Constructor } from './dependencies.js';
import { loadTsyringe } from './load-tsyringe.js';
import { type Owner, type Ownership, takeOverConstruction } from './tsyringe-internals.js';

/** The operations that the engine performs instead of tsyringe. */
interface EngineRules {
  /** Registers a class that nothing provides. */
  adopt(type: Constructor): void;
  /** Makes an instance of a class that has `static inject`, which tsyringe can't read. */
  make(type: Constructor): object;
  /** The owner of instances that live as long as the engine. */
  own: Owner;
}

/**
 * An engine's tsyringe container. The engine's rules apply to every resolution, whichever code requests it or
 * registered the class.
 */
export class EngineContainer implements Ownership {
  readonly tsyringe: DependencyContainer;
  /** These instances belong to the host's container, which will dispose them. */
  readonly hostInstances = new WeakSet<object>();
  owner: Owner | undefined;
  /**
   * A class that the host registered is being constructed. Its unregistered dependencies are created just for it, as is
   * usual in tsyringe.
   */
  isInHostClass = false;
  readonly #rules: EngineRules;
  #isShared = false;

  constructor(host: DependencyContainer | undefined, rules: EngineRules) {
    // A child of tsyringe's global container would share the global singletons with every other engine.
    const container =
      host?.createChildContainer() ?? new (loadTsyringe().container.constructor as new () => DependencyContainer)();
    this.tsyringe = container;
    this.#rules = rules;
    const resolve = container.resolve.bind(container) as (token: InjectionToken, ...rest: unknown[]) => never;
    // tsyringe would make a new instance of an unregistered class each time, as for a `delay()`.
    container.resolve = (token: InjectionToken, ...rest: unknown[]) => {
      if (typeof token === 'function' && !this.isInHostClass && !container.isRegistered(token, true))
        rules.adopt(token);
      return resolve(token, ...rest);
    };
    if (host) this.share();
  }

  /** Returns the container for a site's own code, which may have registered classes that tsyringe itself must make. */
  share(): DependencyContainer {
    if (!this.#isShared) takeOverConstruction(this.tsyringe, this, this.#rules);
    this.#isShared = true;
    return this.tsyringe;
  }

  /** Runs `make`. `owner` receives the disposable transient instances that tsyringe creates meanwhile. */
  during<Made>(owner: Owner | undefined, isInHostClass: boolean, make: () => Made): Made {
    const before = [this.owner, this.isInHostClass] as const;
    [this.owner, this.isInHostClass] = [owner, isInHostClass];
    try {
      return make();
    } finally {
      [this.owner, this.isInHostClass] = before;
    }
  }
}
