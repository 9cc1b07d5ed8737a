// This file overrides private methods of one tsyringe container, the engine's own. A site may register classes with
// tsyringe itself, and those must work with `static inject` and be disposed according to their lifecycle. tsyringe has
// no public way to construct an instance, or to read a registration's lifecycle. Its version is pinned because of this
// file. An engine that is given neither a container nor a factory never runs this code.
import type { DependencyContainer, InjectionToken, Lifecycle } from 'tsyringe';
import type { Constructor } from './dependencies.js';
import { isDisposable } from './disposal.js';
import { loadTsyringe } from './load-tsyringe.js';

/** Receives a disposable instance, and disposes it at the end of its lifetime. */
export type Owner = (instance: object) => void;

/** Tracks the owner of the instances that are being created. */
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
      const host = hostOf(registration, internals.parent);
      if (!host) return engine.own(instance);
      // Other engines and the host go on using the instance after this engine has closed.
      ownership.hostInstances.add(instance);
      if ('dispose' in instance) host.disposables?.add(instance);
    };
  }

  internals.resolveRegistration = (registration, context) =>
    ownership.during(ownerOf(registration), ownership.isInHostClass, () =>
      resolveRegistration.call(internals, registration, context),
    );
  internals.construct = (type, context) => {
    const makeAsUsual = () => construct.call(internals, type, context);
    // A type that is not a function is a `delay()`, whose proxy calls `resolve` again when it is first used.
    if (typeof type !== 'function') return makeAsUsual();
    const make = Array.isArray(Reflect.get(type, 'inject')) ? () => engine.make(type as Constructor) : makeAsUsual;
    const instance = ownership.during(ownership.owner, true, make);
    // tsyringe would keep the instance until this container is disposed, which never happens.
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
