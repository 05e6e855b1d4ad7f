/** A way to another machine, through a program of the person's: ssh, docker or kubectl. */
export interface Route {
  /** Tells this machine from others in trust, ranking and the list of failures. */
  host: string;
  /** The name that the person typed, and then any other that it goes by. */
  names: [typed: string, ...others: string[]];
  /** The shell that was asked for. Absent: the account's own, as a login shell. */
  shell?: string;
  /** A failed try may cost a second password or a line in the host's log, so it is not repeated soon. */
  avoidsRetries: boolean;
  connect(): Promise<Connection | Refusal>;
}

/** The program itself has failed and said why, as ssh does for a wrong password. */
export interface Refusal {
  status: number;
}

/** Each of the first three gives a command to run here. `words` are run over there. */
export interface Connection {
  withoutTerminal(words: string[]): string[];
  onTerminal(words: string[]): string[];
  /** What the person typed, over this connection where there is one. */
  plain: string[];
  close(): Promise<void>;
}
