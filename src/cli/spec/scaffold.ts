import { SCHEMA_FILE, TYPES_FILE } from "./files.ts";

export type SpecFormat = "json" | "js" | "ts";

function json(name: string, extend: boolean): string {
  return `{
  "$schema": "${SCHEMA_FILE}",
  "name": "${name}",${extend ? '\n  "extend": true,' : `\n  "description": "What ${name} does",`}
  "options": [
    { "name": "--example", "description": "An option that takes a file", "args": { "name": "file", "template": "filepaths" } }
  ],
  "subcommands": [
    {
      "name": "example",
      "description": "A subcommand whose values come from a program",
      "args": {
        "name": "branch",
        "generators": { "script": ["git", "branch", "--format=%(refname:short)"] }
      }
    }
  ]
}
`;
}

function script(name: string, extend: boolean, typed: boolean): string {
  const declare = (constant: string, type: string): string =>
    typed ? `const ${constant}: ${type}` : `/** @type {${type}} */\nconst ${constant}`;
  return `/// <reference path="${TYPES_FILE}" />${typed ? "" : "\n// @ts-check"}

${declare("branches", "Fig.Generator")} = {
  script: ["git", "branch", "--format=%(refname:short) %(subject)"],
  postProcess: (output) =>
    output.split("\\n").map((line) => {
      const [name, ...subject] = line.split(" ");
      return { name, description: subject.join(" ") };
    }),
};

${declare("spec", "Fig.Spec")} = {
  name: "${name}",${extend ? "\n  extend: true," : `\n  description: "What ${name} does",`}
  options: [
    { name: "--example", description: "An option that takes a file", args: { name: "file", template: "filepaths" } },
  ],
  subcommands: [
    {
      name: "example",
      description: "A subcommand whose values come from a program",
      args: { name: "branch", generators: branches },
    },
  ],
};

export default spec;
`;
}

/** A small spec that works as it is, with one of each part to copy. */
export function scaffold(name: string, format: SpecFormat, extend: boolean): string {
  return format === "json" ? json(name, extend) : script(name, extend, format === "ts");
}

/** A file for `spec test`, which the scaffold passes in any folder. */
export function firstCase(name: string, format: SpecFormat): string {
  return `{
  "version": 1,
  "cases": [
    {
      "line": "${name} example ",
      "offers": ["main", "topic"],
      "omits": ["example"],
      // In place of the real program's. Leave it out to run the program.
      "output": { "git branch": ${format === "json" ? '"main\\ntopic"' : '"main Start\\ntopic Try it"'} }
    }
  ]
}
`;
}
