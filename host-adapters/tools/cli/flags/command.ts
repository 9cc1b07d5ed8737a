/** One `--flag`. Without `value` it is a switch. */
export interface Flag {
  /** The placeholder for the flag's value in the help, such as `FILE`. */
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
  /**
   * The positional arguments in usage notation (`IN OUT`, `[FILE|-]`, `FILES…`), which also sets how many are allowed.
   */
  args?: string;
  /** The text that `--help` shows between the usage line and the flags. */
  help: string;
  flags: Declared;
  /**
   * Returns the code that the process then exits with. A thrown error is printed without a stack, and the code is 2.
   */
  run(args: string[], flags: FlagValues<Declared>): Promise<number>;
}

export function defineCommand<const Declared extends Flags>(command: Command<Declared>): Command<Declared> {
  return command;
}

/** An invalid command line. The message is printed with the usage line and a pointer to the command's help. */
export class UsageError extends Error {}
