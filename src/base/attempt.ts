/** For a call whose failure only means that there is no answer, as when a file or a process has gone. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
