import { type Launcher, loginFlag } from "../launcher.ts";

export const zshLauncher: Launcher = {
  scripts: ["zdotdir/.zshenv", "hooks.zsh"],
  redrawsWholePrompt: true,
  start: ({ login, env, scripts }) => ({
    args: loginFlag(login),
    variables: { ZDOTDIR: `${scripts}/zdotdir`, _GHOSTLINE_ZDOTDIR: env.ZDOTDIR },
  }),
};
