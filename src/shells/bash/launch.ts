import type { Launcher } from "../launcher.ts";

const SET_OPTIONS = "emacs|vi|ignoreeof|noclobber|noglob|notify|nounset|physical|pipefail";
const SHOPT_OPTIONS = "autocd|cdspell|checkwinsize|dotglob|extglob|globstar|histappend|nocaseglob|nullglob";

export const bashLauncher: Launcher = {
  safeOptions: {
    // Ghostty and kitty load their integration through --posix, and editors through a file.
    flags: new RegExp(`^(?:-[ilbfuCP]+|--login|--posix|-o (?:${SET_OPTIONS})|[-+]O (?:${SHOPT_OPTIONS}))$`),
    withFile: /^--(?:rcfile|init-file)$/,
  },
  scripts: ["rcfile.bash", "hooks.bash"],
  redrawsWholePrompt: false,
  start({ file, login, env, scripts, platform }) {
    const rcfile = `${scripts}/rcfile.bash`;
    if (!login) return { args: ["--rcfile", rcfile], variables: {} };
    // The bash 3.2 of macOS ignores ENV, and would stay in POSIX mode. It gets no hooks in any case.
    if (platform === "darwin" && file === "/bin/bash") return { args: ["-l"], variables: {} };
    // bash expands ENV as if it stood between double quotes.
    const ENV = rcfile.replace(/[$`\\]/g, "\\$&");
    return { args: ["--posix", "-l"], variables: { ENV, _GHOSTLINE_ENV: env.ENV } };
  },
};
