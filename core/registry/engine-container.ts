import type { DependencyContainer, InjectionToken, Lifecycle } from 'tsyringe';
import type { Constructor } from './dependencies.js';
import { isDisposable } from './disposal.js';
import { loadTsyringe } from './load-tsyringe.js';

/** Takes a disposable instance, to dispose it when its time is over. */
export type Keeper = (instance: object) => void;

interface Registration {
  options: { lifecycle: Lifecycle };
}

/** The members of tsyringe 4's container that its types leave out. It has no public way to make or to own an instance. */
interface Internals {
  parent?: Internals;
  disposables?: Set<object>;
  isRegistered(token: InjectionToken, recursive?: boolean): boolean;
  resolve(token: InjectionToken, ...rest: unknown[]): unknown;
  resolveRegistration(registration: Registration, context: unknown): unknown;
  construct(type: unknown, context: unknown): object;
  _registry: { entries(): Iterable<[InjectionToken, Registration[]]> };
}

/** What the engine does in tsyringe's place. */
interface EngineRules {
  /** Registers a class that nothing provides. */
  adopt(type: Constructor): void;
  /** Makes an instance of a class that has `static inject`, which tsyringe can't read. */
  make(type: Constructor): object;
  /** Keeps what lives as long as the engine. */
  keep: Keeper;
}

/** An engine's tsyringe container. Whoever asks it, and whoever registered a class, the engine's rules hold. */
export class EngineContainer {
  readonly tsyringe: DependencyContainer;
  readonly #rules: EngineRules;
  readonly #lifecycles = loadTsyringe().Lifecycle;
  readonly #hosts = new WeakSet<object>();
  #keeper: Keeper | undefined;
  /** A class of the host's is being made. What it needs and nothing provides is its own, as in tsyringe. */
  #inHostClass = false;

  constructor(host: DependencyContainer | undefined, rules: EngineRules) {
    // A child of tsyringe's global container would share that one's singletons with every other engine.
    this.tsyringe =
      host?.createChildContainer() ?? new (loadTsyringe().container.constructor as new () => DependencyContainer)();
    this.#rules = rules;
    const own = this.tsyringe as unknown as Internals;
    const { resolve, resolveRegistration, construct } = own;
    own.resolve = (token, ...rest) => {
      if (typeof token === 'function' && !this.#inHostClass && !own.isRegistered(token, true)) rules.adopt(token);
      return resolve.call(own, token, ...rest);
    };
    own.resolveRegistration = (registration, context) =>
      this.#during(this.#keeperOf(registration), this.#inHostClass, () =>
        resolveRegistration.call(own, registration, context),
      );
    own.construct = (type, context) => {
      // This is a delay(). Its proxy comes back to `resolve` when it is first used.
      if (typeof type !== 'function') return construct.call(own, type, context);
      const make = () =>
        Array.isArray(Reflect.get(type, 'inject'))
          ? rules.make(type as Constructor)
          : construct.call(own, type, context);
      const instance = this.#during(this.#keeper, true, make);
      // tsyringe would hold it until this container is disposed, which it never is.
      own.disposables?.delete(instance);
      if (isDisposable(instance)) this.#keeper?.(instance);
      return instance;
    };
  }

  /** Runs the engine's own `make`. `keeper` gets the transient instances that tsyringe makes meanwhile. */
  keeping<Made>(keeper: Keeper | undefined, make: () => Made): Made {
    return this.#during(keeper, false, make);
  }

  /** Whether the host's container will dispose it. */
  isHosts(instance: unknown): boolean {
    return this.#hosts.has(instance as object);
  }

  #during<Made>(keeper: Keeper | undefined, inHostClass: boolean, make: () => Made): Made {
    const before = [this.#keeper, this.#inHostClass] as const;
    [this.#keeper, this.#inHostClass] = [keeper, inHostClass];
    try {
      return make();
    } finally {
      [this.#keeper, this.#inHostClass] = before;
    }
  }

  #keeperOf(registration: Registration): Keeper | undefined {
    const { lifecycle } = registration.options;
    const { ContainerScoped, Singleton } = this.#lifecycles;
    if (lifecycle === ContainerScoped) return this.#rules.keep;
    if (lifecycle !== Singleton) return this.#keeper;
    return (instance) => {
      const home = this.#homeOf(registration);
      if (!home) return this.#rules.keep(instance);
      // Other engines and the host go on using it after this engine has closed.
      this.#hosts.add(instance);
      if ('dispose' in instance) home.disposables?.add(instance);
    };
  }

  /** The host's container that has a registration. */
  #homeOf(registration: Registration): Internals | undefined {
    let home = (this.tsyringe as unknown as Internals).parent;
    while (home && ![...home._registry.entries()].some(([, all]) => all.includes(registration))) home = home.parent;
    return home;
  }
}
