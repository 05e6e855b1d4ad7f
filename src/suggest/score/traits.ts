/**
 * What a source, or the rest of the line, can say about a candidate, and what each is worth.
 *
 * A trait is added to the candidate's score, which is the logarithm of its odds: 0.7 doubles them, and 2.3 makes them
 * ten times as high. These are set by judgement, since the histories that the weights are fitted to come with no man
 * pages, shell completions or projects.
 */

/** What is true of this very line or moment. It holds whatever the person's habits. */
export const ABOUT_NOW = {
  // An unseen word starts some 7 below a strong habit, and these have to lead one.
  "fixes the last line": 14,
  "has just failed": 11,
  "next step": 10,
  "was just printed with its line": 9,
  "was just printed": 5,
  "the branch to push": 3,
  "not the current branch": -8,
  "already on the line": -20,
};

export const TRAITS = {
  ...ABOUT_NOW,
  // As in Fig, what a given option depends on comes early.
  "needed by an earlier option": 3,
  "expected kind of file": 4,
  // `npx vi` leads with vite.
  "the project's own": 4,
  // The shell and the page know the command, so their names come before files.
  "from the shell": 1.2,
  "from the command's man page": 1.2,
  // Enough to lead the other files, and not the shell's other names.
  "file that the shell picked": 0.6,
  "common command": 1.2,
  "can be run": 1,
  // Among equals, the names that a spec's author thought worth listing come first.
  "learnt from the program": -0.05,
  "plug-in on PATH": -0.05,
  // Where both know an option, the spec's row is kept.
  "only in the man page": -0.1,
  "only the shell knows it": -0.1,
  // Many specs describe macOS's version of a program.
  "not in the installed man page": -0.3,
  "made by a tool": -1,
  "folder from elsewhere": -1.2,
  // After `yarn`, the project's scripts come before the programs on PATH.
  "program after the command's own values": -3,
  "folder as a command": -4,
  "option before any dash": -4,
  "chain of flags": -3,
  // It may only be hidden, so it stays, and the person's own use can lift it.
  "not in the program's help": -5,
};

export type Trait = keyof typeof TRAITS;
