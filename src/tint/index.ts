import { digest } from "../base/digest.ts";
import { log } from "../base/log.ts";
import type { Environment } from "../base/paths.ts";
import { stampOf } from "../base/stamp.ts";
import type { TerminalBackground } from "./background.ts";
import { COLOUR_COUNT } from "./palette.ts";
import { TintedScreen } from "./screen.ts";
import { enterWorktree, readTints, tintFile } from "./store.ts";
import { findWorktree } from "./worktree.ts";

interface Stay {
  worktree: string;
  file: string;
  /** The store's stamp when `colour` was read from it. */
  stamp?: string;
  /** Unknown while the store is being waited for. */
  colour?: number;
}

/** Gives the tab the colour of the worktree that its shell is in. A prompt costs a few `stat` calls. */
export class Tint {
  readonly screen: TintedScreen;
  private stay: Stay | undefined;

  constructor(background: TerminalBackground, write: (text: string) => void) {
    this.screen = new TintedScreen(background, write);
  }

  /** With no folder, there is no tint. */
  follow(folder: string | undefined, env: Environment): void {
    const worktree = folder && findWorktree(folder);
    const file = tintFile(env);
    const { stay } = this;
    if (!worktree) {
      this.stay = undefined;
      this.screen.show(undefined);
    } else if (stay?.worktree !== worktree || stay.file !== file || !this.refresh(stay)) {
      void this.enter({ worktree, file });
    }
  }

  leave(): string {
    this.stay = undefined;
    return this.screen.clear();
  }

  /** Shows the colour that the store has now, which `ghostline tint next` may have changed. False if it has none. */
  private refresh(stay: Stay): boolean {
    if (stay.colour === undefined) return true;
    const stamp = stampOf(stay.file);
    try {
      if (stamp !== stay.stamp)
        stay.colour = readTints(stay.file).find(({ path }) => path === stay.worktree)?.colour;
    } catch (error) {
      log(error);
    }
    stay.stamp = stamp;
    if (stay.colour !== undefined) this.screen.show(stay.colour);
    return stay.colour !== undefined;
  }

  private async enter(stay: Stay): Promise<void> {
    this.stay = stay;
    stay.colour = await enterWorktree(stay.file, stay.worktree).catch((error: unknown) => {
      log(error);
      stay.stamp = stampOf(stay.file);
      return storedOrDerived(stay);
    });
    if (this.stay === stay) this.screen.show(stay.colour);
  }
}

/** With a full disk or a damaged store, a worktree still has the same colour in every tab. */
function storedOrDerived({ file, worktree }: Stay): number {
  const derived = Number.parseInt(digest(worktree), 36) % COLOUR_COUNT;
  try {
    return readTints(file).find(({ path }) => path === worktree)?.colour ?? derived;
  } catch {
    return derived;
  }
}
