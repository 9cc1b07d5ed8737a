// These are Node's module hooks, in both of their forms. The build gives this file an address of its own, so that the
// thread of `Module.register` can load it.
import Module, { type InitializeHook, type LoadHook, type ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import { UserModules } from './user-modules.js';

type Synchronous<Hook extends ResolveHook | LoadHook> = (
  subject: string,
  context: Parameters<Hook>[1],
  next: (subject: string, context: Parameters<Hook>[1]) => Awaited<ReturnType<Hook>>,
) => Awaited<ReturnType<Hook>>;

interface SynchronousHooks {
  registerHooks(hooks: { resolve: Synchronous<ResolveHook>; load: Synchronous<LoadHook> }): void;
}

/** From this version, `Module.register` prints a deprecation warning. */
const SYNCHRONOUS_FROM_NODE = 26;
let modules: UserModules;

export function registerHooks(reports: MessagePort): void {
  if (Number.parseInt(process.versions.node, 10) < SYNCHRONOUS_FROM_NODE) {
    Module.register(import.meta.url, { data: reports, transferList: [reports] });
    return;
  }
  initialize(reports);
  // These hooks also see each require(), which the others never do.
  const isRequire = ({ conditions }: { conditions?: string[] }) => conditions?.includes('require');
  (Module as unknown as SynchronousHooks).registerHooks({
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      const { parentURL } = context;
      try {
        return modules.claim(specifier, parentURL) ?? modules.follow(next(specifier, context), parentURL);
      } catch (error) {
        return modules.recover(error, specifier, parentURL);
      }
    },
    load: (url, context, next) =>
      (!isRequire(context) && modules.load(url, context.importAttributes)) || next(url, context),
  });
}

export const initialize: InitializeHook<MessagePort> = (reports) => {
  modules = new UserModules(reports);
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL } = context;
  try {
    return modules.claim(specifier, parentURL) ?? modules.follow(await next(specifier, context), parentURL);
  } catch (error) {
    return modules.recover(error, specifier, parentURL);
  }
};

export const load: LoadHook = (url, context, next) => modules.load(url, context.importAttributes) ?? next(url, context);
