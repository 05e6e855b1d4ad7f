export interface Program {
  file: string;
  args: string[];
  env: Record<string, string | undefined>;
  /** Absent: this process's own. */
  cwd?: string;
}
