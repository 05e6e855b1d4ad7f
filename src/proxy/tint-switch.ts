import { loadBundle } from "../base/bundle.ts";
import { log } from "../base/log.ts";
import type { Mark } from "../parser/marks.ts";
import type { Tint } from "../tint/index.ts";
import type { PromptObserver } from "./observer.ts";
import type { Relay } from "./relay.ts";

/** All of the tint that a tab has while `tint.enabled` is off. The rest is a bundle of its own. */
export class TintSwitch implements PromptObserver {
  private tint: Tint | undefined;
  private hasLoaded = false;
  private folder: string | undefined;

  constructor(
    private readonly relay: Pick<Relay, "config" | "background" | "isOff">,
    private readonly write: (text: string) => void,
  ) {
    relay.config.onMove = () => this.follow();
  }

  mark(mark: Mark): string {
    if (mark.kind !== "prompt") return "";
    this.folder = mark.cwd;
    this.follow();
    return "";
  }

  get writesByItself(): boolean {
    return this.tint !== undefined;
  }

  output(bytes: Buffer): void {
    // An rc file may set a background of its own before the first prompt.
    if (this.folder === undefined) this.load();
    this.tint?.screen.output(bytes);
  }

  leave(): string {
    return this.tint?.leave() ?? "";
  }

  private load(): void {
    if (this.hasLoaded || !this.relay.config.last.tint.enabled) return;
    this.hasLoaded = true;
    try {
      const { Tint } = loadBundle<typeof import("../tint/index.ts")>("tint");
      this.tint = new Tint(this.relay.background, this.write);
    } catch (error) {
      // The package may have been removed under this tab.
      log(error);
    }
  }

  private follow(): void {
    const { last, env } = this.relay.config;
    this.load();
    this.tint?.follow(last.tint.enabled && !this.relay.isOff ? this.folder : undefined, env);
  }
}
