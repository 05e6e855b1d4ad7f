/** The line being edited, split at the cursor. `earlier` holds the finished lines of a multi-line command. */
export interface ShellLine {
  before: string;
  after: string;
  earlier: string;
}

export interface PromptMark {
  kind: "prompt";
  /** As the hooks call it. `shellName` says whether we know it. */
  shell: string;
  pid: number;
  status: number;
  cwd: string;
  /** The name, in the session's directory, of the state that the shell wrote for this prompt. */
  stateFile: string;
  /** The prompt carries OSC 133 marks of its own. */
  marked: boolean;
  /** The shell reports its line on SIGURG. */
  answersSignal: boolean;
}

export type Mark =
  | PromptMark
  /** The shell has changed since its prompt, and has written its state again. */
  | { kind: "state"; cwd: string; stateFile: string }
  | {
      kind: "input";
      /** Counts the lines of a command after its first, in a shell that prompts anew for each. */
      continuation?: number;
      /** The cells of the prompt that are drawn after this mark. */
      suffixWidth?: number;
    }
  | { kind: "command"; text: string }
  /** For the relay alone: the shell has reached its rc block, or `ghostline off` or `on` has run. */
  | { kind: "start" | "off" | "on" }
  /** `answer` follows our edit key. No line: the shell is in a search, a menu or vi's command mode. */
  | {
      kind: "line" | "answer";
      line: ShellLine | undefined;
      /** The hook could not see past the cursor, so `line.after` says nothing. */
      endsAtCursor?: boolean;
    };

export const markPrefix = (token: string): string => `\x1b]7707;${token};`;

const STATE_FILE = /^\d+\.\d+$/;

function decodeField(field: string): string {
  const bytes = field.replace(/%([0-9A-F]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return Buffer.from(bytes, "latin1").toString();
}

function parsePrompt(fields: string[]): PromptMark | undefined {
  const [shell = "", pid, status, cwd = "", stateFile = "", features = ""] = fields;
  if (!/^[a-z]+$/.test(shell)) return undefined;
  if (!/^[1-9]\d*$/.test(pid ?? "") || !STATE_FILE.test(stateFile)) return undefined;
  return {
    kind: "prompt",
    shell,
    pid: Number(pid),
    status: Number(status) || 0,
    cwd,
    stateFile,
    marked: features.includes("marked"),
    answersSignal: features.includes("signal"),
  };
}

/** Reads what lies between a mark's prefix and its BEL. */
export function parseMark(payload: Buffer): Mark | undefined {
  const [kind, ...fields] = payload.toString("latin1").split(";").map(decodeField);
  switch (kind) {
    case "prompt":
      return parsePrompt(fields);
    case "state": {
      const [cwd = "", stateFile = ""] = fields;
      return STATE_FILE.test(stateFile) ? { kind, cwd, stateFile } : undefined;
    }
    case "input":
      return /^\d{1,4}$/.test(fields[0] ?? "") ? { kind, suffixWidth: Number(fields[0]) } : { kind };
    case "start":
    case "off":
    case "on":
      return { kind };
    case "continuation":
      return { kind: "input", continuation: Number(fields[0]) };
    case "command":
      return { kind, text: fields[0] ?? "" };
    case "line":
    case "answer": {
      const [before, after = "", earlier = ""] = fields;
      const line = before === undefined ? undefined : { before, after, earlier };
      return fields.length === 1 ? { kind, line, endsAtCursor: true } : { kind, line };
    }
    default:
      return undefined;
  }
}
