export interface Program {
  file: string;
  /** Its first argument, if that is not `file`. Only `onInnerTerminal` heeds it. */
  argv0?: string;
  args: string[];
  env: Record<string, string | undefined>;
  /** Absent: this process's own. */
  cwd?: string;
  /** The descriptors above 2 that it inherits from this process. */
  descriptors?: number[];
}
