import { type Launcher, loginFlag } from "../launcher.ts";

export const zshLauncher: Launcher = {
  scripts: ["zdotdir/.zshenv", "hooks.zsh"],
  redrawsWholePrompt: true,
  safeOptions: { flags: /^(?:-[ildCu]+|(?:--|-o )(?:login|interactive|emacs|vi|no[-_]?global[-_]?rcs))$/ },
  start: ({ login, env, scripts }) => ({
    args: loginFlag(login),
    variables: { ZDOTDIR: `${scripts}/zdotdir`, _GHOSTLINE_ZDOTDIR: env.ZDOTDIR },
  }),
};
