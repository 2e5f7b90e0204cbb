/** How a command describes itself. Only `arguments.ts` knows the parser. */

export interface OptionSpec {
  /** As in `--depth <N>` or `--classes`. */
  flags: string;
  help: string;
  /** Throws an InputError for a bad value. Without it the value stays text. */
  parse?(text: string, flag: string): unknown;
  /** Collects every use in a list. */
  isRepeatable?: boolean;
}

// deno-lint-ignore no-explicit-any -- the registry holds commands of every kind
export interface Command<Options = any> {
  /** As in `<SPACE>` or `[POSITION...]`. */
  operands?: string;
  summary: string;
  options: readonly OptionSpec[];
  /** Command lines, without the program's name. */
  examples: readonly string[];
  /**
   * Options arrive under their flags' names in camel case. Returns the exit
   * status, or nothing for 0.
   */
  run(
    operands: string[],
    options: Options,
  ): Promise<number | void> | number | void;
}

export type Registry = Record<string, () => Promise<{ command: Command }>>;
