// What `install` and the doctor need to know of each shell.
import type { Environment } from "../base/paths.ts";

export interface Surroundings {
  env: Environment;
  /** What the shell prints when run with these arguments. Empty if it is not installed. */
  ask(args: string[]): string;
}

/** How to learn what a key is bound to. Each run is the arguments of one start of the shell. */
interface BindingQuestion {
  /** With the person's files. */
  run: string[];
  /** Without them, in each keymap that the shell ships. */
  stockRuns: string[][];
  /** Picks the bound command out of what a run printed. */
  read(output: string): string | undefined;
}

export interface Installer {
  /** Where the block belongs. */
  rcFiles(surroundings: Surroundings): string[];
  /** Other files that a block may be in, since people move them. */
  otherRcFiles(surroundings: Surroundings): string[];
  /** `rcFiles` in words, for `--help`. */
  rcFilesHelp: string;
  /** The block's one line of code. It ends in a comment, which swallows the CR of a file with Windows line ends. */
  blockCode(quotedStub: string): string;
  /** The line as 0.1.0 wrote it, where that differs. It still works, so install leaves it alone. */
  formerBlockCode?(quotedStub: string): string;
  /** An expression for a path. `inHome`: it follows the home folder, and begins with a slash. */
  quotePath(path: string, inHome: boolean): string;
  /** The stub's name in our data folder, and its text's in `shell/stubs`. */
  stub: { name: string; template: string };
  /** A line that sets a variable, in the stub's language. */
  assignment(name: string, value: string): string;
  /** For a shell whose language still changes: whether this version can read the hooks in the folder `scripts`. */
  acceptsHooks?(surroundings: Surroundings, scripts: string): boolean;
  /** `key` is its name in our config, and `bytes` what a terminal sends. Absent: the shell cannot be asked. */
  askBinding?(key: string, bytes: string): BindingQuestion;
}
