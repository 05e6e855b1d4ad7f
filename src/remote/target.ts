/** Another machine, and the way there through a program of the person's: ssh, docker or kubectl. */
export interface Target {
  /** Tells this machine from others in stored data, such as trust and the list of failures. */
  host: string;
  /** The name that the person typed, and then any other that it goes by. */
  names: [typed: string, ...others: string[]];
  /** The shell that a container was asked for. Absent: this is an ssh login, to the account's own shell. */
  shell?: string;
  /** The keys that end the connection when they follow Enter: ssh's `~.`. */
  disconnectKeys?: string;
  /** A number is the program's exit status: it has failed and said why, as ssh does for a wrong password. */
  connect(): Promise<Connection | number>;
}

/** Each of the first three gives a command to run here. `words` are run over there. */
export interface Connection {
  withoutTerminal(words: string[]): string[];
  onTerminal(words: string[]): string[];
  /** What the person typed, over this connection where there is one. */
  plain: string[];
  /** Other logins are using it too, so a session may be refused only for now. */
  isShared?: boolean;
  close?(): void;
}
