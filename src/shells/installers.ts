import { bashInstaller } from "./bash/installer.ts";
import { elvishInstaller } from "./elvish/installer.ts";
import { fishInstaller } from "./fish/installer.ts";
import type { Installer } from "./installer.ts";
import type { ShellName } from "./name.ts";
import { nuInstaller } from "./nu/installer.ts";
import { zshInstaller } from "./zsh/installer.ts";

export const INSTALLERS: Record<ShellName, Installer> = {
  zsh: zshInstaller,
  bash: bashInstaller,
  fish: fishInstaller,
  nu: nuInstaller,
  elvish: elvishInstaller,
};
