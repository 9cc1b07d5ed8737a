// This file overrides private methods of one tsyringe container, the engine's own. A site may register classes with
// tsyringe itself, and those must work with `static inject` and be disposed by their lifecycle. tsyringe has no public way
// to make an instance, or to learn a registration's lifecycle. Its version is pinned for this file's sake, and an engine
// that is given neither a container nor a factory never comes here.
import type { DependencyContainer, InjectionToken, Lifecycle } from 'tsyringe';
import type { Constructor } from './dependencies.js';
import { isDisposable } from './disposal.js';
import { loadTsyringe } from './load-tsyringe.js';

/** Takes a disposable instance, to dispose it when its time is over. */
export type Owner = (instance: object) => void;

/** Says who owns the instances that are being made. */
export interface Ownership {
  readonly owner: Owner | undefined;
  readonly isInHostClass: boolean;
  readonly hostInstances: WeakSet<object>;
  during<Made>(owner: Owner | undefined, isInHostClass: boolean, make: () => Made): Made;
}

interface Registration {
  options: { lifecycle: Lifecycle };
}

/** These are the members of tsyringe's container that its types leave out. */
interface Internals {
  parent?: Internals;
  disposables?: Set<object>;
  resolveRegistration(registration: Registration, context: unknown): unknown;
  construct(type: unknown, context: unknown): object;
  _registry: { entries(): Iterable<[InjectionToken, Registration[]]> };
}

export function takeOverConstruction(
  container: DependencyContainer,
  ownership: Ownership,
  engine: { make(type: Constructor): object; own: Owner },
): void {
  const internals = container as unknown as Internals;
  const { resolveRegistration, construct } = internals;
  const { ContainerScoped, Singleton } = loadTsyringe().Lifecycle;

  function ownerOf(registration: Registration): Owner | undefined {
    const { lifecycle } = registration.options;
    if (lifecycle === ContainerScoped) return engine.own;
    if (lifecycle !== Singleton) return ownership.owner;
    return (instance) => {
      const home = hostOf(registration, internals.parent);
      if (!home) return engine.own(instance);
      // Other engines and the host go on using the instance after this engine has closed.
      ownership.hostInstances.add(instance);
      if ('dispose' in instance) home.disposables?.add(instance);
    };
  }

  internals.resolveRegistration = (registration, context) =>
    ownership.during(ownerOf(registration), ownership.isInHostClass, () =>
      resolveRegistration.call(internals, registration, context),
    );
  internals.construct = (type, context) => {
    const makeAsUsual = () => construct.call(internals, type, context);
    // A type that is no function is a `delay()`, whose proxy comes back to `resolve` when it is first used.
    if (typeof type !== 'function') return makeAsUsual();
    const make = Array.isArray(Reflect.get(type, 'inject')) ? () => engine.make(type as Constructor) : makeAsUsual;
    const instance = ownership.during(ownership.owner, true, make);
    // tsyringe would hold the instance until this container is disposed, which it never is.
    internals.disposables?.delete(instance);
    if (isDisposable(instance)) ownership.owner?.(instance);
    return instance;
  };
}

/** Returns the container, from `container` upward, that has a registration. */
function hostOf(registration: Registration, container: Internals | undefined): Internals | undefined {
  if (!container || [...container._registry.entries()].some(([, all]) => all.includes(registration))) return container;
  return hostOf(registration, container.parent);
}
