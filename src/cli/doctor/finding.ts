/** One line of the doctor's report. `--json` prints these, so a field keeps its name and meaning. */
export interface Finding {
  /** What was checked, such as `config` or `zsh.popup`. */
  id: string;
  /** Only a failure makes the doctor exit 1. */
  status: "ok" | "warning" | "failure";
  message: string;
  /** Present unless the status is `ok`. */
  fix?: string;
  /** Text that may hold something private, such as a screen or a line of the log. Never in the JSON. */
  evidence?: string[];
}

export const fine = (id: string, message: string): Finding => ({ id, status: "ok", message });

export function warning(id: string, message: string, fix: string, evidence?: string[]): Finding {
  return { id, status: "warning", message, fix, evidence };
}

export function failure(id: string, message: string, fix: string, evidence?: string[]): Finding {
  return { id, status: "failure", message, fix, evidence };
}
