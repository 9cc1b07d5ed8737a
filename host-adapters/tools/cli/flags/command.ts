/** One `--flag`. Without `value` it is a switch. */
export interface Flag {
  /** What the help calls its value, such as `FILE`. */
  value?: string;
  repeatable?: true;
  description: string;
}

export type Flags = Readonly<Record<string, Flag>>;

export type FlagValues<Declared> = {
  readonly [Name in keyof Declared]: Declared[Name] extends { repeatable: true }
    ? string[]
    : Declared[Name] extends { value: string }
      ? string | undefined
      : boolean;
};

/** The default export of a file in `commands/`. */
export interface Command<Declared extends Flags = Flags> {
  /** Its arguments, which are counted against this: `IN OUT`, `[FILE|-]`, `FILES…`. */
  args?: string;
  /** Shown by `--help`, between the usage line and the flags. */
  help: string;
  flags: Declared;
  /** Gives the exit code, and the process then ends. What it throws is printed without a stack, and exits 2. */
  run(args: string[], flags: FlagValues<Declared>): Promise<number>;
}

export function defineCommand<const Declared extends Flags>(command: Command<Declared>): Command<Declared> {
  return command;
}

/** A wrong call. Its message is followed by a pointer to the command's help. */
export class UsageError extends Error {}
