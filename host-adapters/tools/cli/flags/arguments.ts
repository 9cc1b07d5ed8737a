import { parseArgs } from 'node:util';
import { suggest } from '../../../../core/common/suggest.js';
import { type Command, type Flags, type FlagValues, UsageError } from './command.js';

/** Parses a command line, and checks it against the command's declared arguments and flags. */
export function readArguments(command: Command, argv: string[]): 'help' | { args: string[]; flags: FlagValues<Flags> } {
  const declared = Object.entries(command.flags);
  const options = Object.fromEntries(
    declared.map(([name, { value }]) => [name, { type: value ? 'string' : 'boolean' } as const]),
  );
  // Strict mode is off, so that the checks below can give their own error messages.
  const { tokens, positionals } = parseArgs({ args: argv, options, strict: false, tokens: true });
  const given = tokens.filter((token) => token.kind === 'option');
  if (given.some(({ name }) => name === 'help' || name === 'h')) return 'help';

  const flags: Record<string, string[] | string | boolean | undefined> = Object.fromEntries(
    declared.map(([name, { value, repeatable }]) => [name, repeatable ? [] : value ? undefined : false]),
  );
  for (const { name, rawName, value, inlineValue } of given) {
    if (!Object.hasOwn(flags, name)) {
      const known = declared.map(([each]) => `--${each}`);
      throw new UsageError(`There is no flag ${rawName}. ${suggest(rawName, known)}`);
    }
    const earlier = flags[name];
    const wanted = command.flags[name].value;
    if (!wanted) {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
      flags[name] = true;
    } else if (!value || (!inlineValue && value.startsWith('--'))) {
      throw new UsageError(`${rawName} needs a value: ${rawName} ${wanted}.`);
    } else if (Array.isArray(earlier)) earlier.push(value);
    else if (earlier === undefined) flags[name] = value;
    else throw new UsageError(`${rawName} can be given only once.`);
  }
  countArguments(command.args?.split(' ') ?? [], positionals);
  return { args: positionals, flags: flags as FlagValues<Flags> };
}

function countArguments(names: string[], given: string[]): void {
  const missing = names.slice(given.length).find((name) => !name.startsWith('['));
  if (missing) throw new UsageError(`${missing.replace('…', '')} is missing.`);
  if (given.length > names.length && !names.at(-1)?.includes('…')) {
    throw new UsageError(`"${given[names.length]}" is one argument too many.`);
  }
}
