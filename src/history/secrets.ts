/**
 * Recognises secrets in names and in command lines, so that none is put on a screen that others may see.
 *
 * No list can know every secret. These rules lean towards hiding, since a line that is wrongly hidden costs only
 * a few keys. A value that is a reference, such as `$TOKEN` or `$(pass show x)`, gives nothing away and passes.
 */
import type { Word } from "../shells/words.ts";

/** Anywhere in a name: `PGPASSWORD`, `apiKey`. */
const SECRET_STEM =
  /pass(w(or)?d|phrase|code)|secret|token(?!s|i[sz])|credential|cookie|webhook|authorization|(api|access|private|master|license|auth)key|(store|key|ssh|db)pass/;
/** Only as a whole part of a name, since `AUTHOR`, `KEYBOARD` and `BYPASS` are none. */
const SECRET_PART =
  /(^|_)(key|pass|pw|pwd|psk|pin|pat|otp|jwt|auth|bearer|creds?|salt|session|sig(nature)?|dsn)\d*(_|$)/;
/** Such a name says where a secret is, or how it is handled. */
const ABOUT_A_SECRET = /^(no|ask)_|_(file|path|dir|sock|stdin|name|type|method|mode)$/;

const partsOf = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "_")
    .replace(/^_|_$/g, "");

/** Whether a variable, option, header or field of this name has to do with a secret. */
export function isSecretName(name: string): boolean {
  const parts = partsOf(name);
  return name !== "PWD" && (SECRET_STEM.test(parts) || SECRET_PART.test(parts));
}

/** What follows is a value, and not a variable, a substitution or the end of the word. */
const LITERAL = /(?!\\?["']?(?:\$[{A-Za-z_]|(?:\$?\(|`)(?!echo|printf))|["']*(?:[\s;|&]|$))/.source;
const NAME = /(?<![\w.-])([\w.-]+)/.source;
/** Stays inside one command of the line. */
const ARGUMENTS = /(?: [^|;&]*?)? /.source;

/** Each captures a name that is being given a value. */
const NAMED_VALUES = [
  // TOKEN=x, --password=x, ?api_key=x, and nushell's $env.TOKEN = x
  `${NAME}(?:\\+?=| = )${LITERAL}`,
  // A header or a JSON field. `key:` and `auth:` alone mostly name a column, an image or the topic of a commit.
  `${NAME}(?<![\\s"'](?:key|auth))\\\\?["']?:(?!//) *(?:(?:[Bb]earer|[Bb]asic|[Tt]oken) +|(?![Bb]earer |[Bb]asic |[Tt]oken | ))${LITERAL}`,
  `(?<!\\S)(--?[A-Za-z][\\w.-]+)(?<!--key) +(?!-)${LITERAL}`,
  // fish's set -x TOKEN x, and aws configure set aws_secret_access_key x
  `\\b(?:set|setenv|set-env|set-environment|config)(?= +(?:-\\S+ +)*(?:\\S*[:/])?([\\w.-]+) +${LITERAL})`,
].map((source) => new RegExp(source, "g"));

/** Programs, and the option of theirs that takes a password, though its name does not say so. */
const PASSWORD_OPTIONS: [programs: string, option: string][] = [
  ["mysql\\w*|mariadb[\\w-]*|7z[az]?|(?:un)?rar", "-h?p"],
  ["sshpass|login|mongo\\w*|useradd|usermod|mycli|cqlsh|xfreerdp|rdesktop|unlock-keychain", "-p *"],
  ["zip|unzip|sqlcmd|bcp|ipmitool|mosquitto_\\w+|ssh-keygen", "-[a-z]*P *"],
  ["ssh-keygen", "-N *"],
  ["redis-cli|valkey-cli", "-a *"],
  ["ldap\\w+|add-\\w+-password", "-w *"],
  ["openssl", "-[kK] +"],
  ["curl|https?|xh|lftp", "(?:-[a-zA-Z]*[uUa]|--(?:proxy-)?user)[ =]*[\"']?[^\\s:,]*[:,]"],
  ["curl", "-b +[\"']?[^\\s=]+="],
  ["smbclient|rpcclient", "(?:-U|--user)[ =]*[^\\s%]*%"],
  ["htpasswd", "-[a-zA-Z]*b[a-zA-Z]* +"],
  ["secret set", "(?:-b|--body)[ =]*"],
  ["nmcli|mysqladmin", "(?:password|\\S*psk) +"],
];

const SECRET_SHAPES = new RegExp(
  [
    ...PASSWORD_OPTIONS.map(([programs, option]) => `\\b(?:${programs})${ARGUMENTS}${option}(?! )${LITERAL}`),
    // Credentials in a URL: a password, or a user name so long that it is a token.
    `://[^\\s/:@]*:${LITERAL}[^\\s/]*@|://[\\w-]{20,}@`,
    `\\b[Bb]earer +${LITERAL}\\S{8}`,
    `\\b(?:vault|cargo) login +(?!-)${LITERAL}`,
    `--key[ =]["']?[\\w+=-]{16,}(?![\\w./-])`,
    // A password on its way to a program that reads one.
    `\\b(?:echo|printf) +(?:-\\w+ +)?(?!-)${LITERAL}[^|]*\\|.*(?:sudo -\\w*S|passwd|password-stdin|with-token)`,
    `(?:sudo -\\w*S|passwd|password-stdin|with-token).*<<< *${LITERAL}`,
    "(?:IDENTIFIED (?:WITH \\w+ )?BY|identified (?:with \\w+ )?by|PASSWORD|password) +\\\\?['\"]\\S",
    "BEGIN [A-Z ]*PRIVATE KEY|AGE-SECRET-KEY-|hooks\\.slack\\.com/\\w+/|discord(?:app)?\\.com/api/webhooks/",
    // Tokens that their issuers mark with a prefix, and JSON Web Tokens.
    "\\b(?:gh[pousr]_|github_pat_|gl(?:pat|rt|dt)-|[sr]k_(?:live|test)_|whsec_|xox[a-z]-|xapp-|dckr_pat_|do[opr]_v1_|shp(?:at|ss)_|tskey-|hv[sb]\\.|ya29\\.|pypi-Ag|AIza)[\\w-]{8}",
    "\\b(?:sk-|npm_|hf_|SG\\.)(?=[\\w-]*[A-Z\\d])(?:[\\w-]*-)?\\w{16}",
    "\\bA[KS]IA[A-Z\\d]{12}|\\beyJ[\\w-]{8,}\\.[\\w-]{8}",
  ].join("|"),
);

/** Whether a command line shows a password, a token or the like. */
export function holdsSecret(line: string): boolean {
  if (SECRET_SHAPES.test(line)) return true;
  return NAMED_VALUES.some((pattern) => {
    for (const [, name = ""] of line.matchAll(pattern))
      if (name !== "--key" && isSecretName(name) && !ABOUT_A_SECRET.test(partsOf(name))) return true;
    return false;
  });
}

/**
 * Where the first value in a known place for a secret begins. The line may be offered up to there.
 * `commands` is what `parseLine` gives for the line with a newline after it.
 */
export function firstSecret(line: string, commands: Word[][]): number | undefined {
  if (!holdsSecret(line)) return undefined;
  const words = commands.flat().sort((a, b) => a.start - b.start);
  const word = words.find(({ start, raw }) => holdsSecret(line.slice(0, start + raw.length)));
  return word && !holdsSecret(line.slice(0, word.start)) ? word.start : 0;
}

/** True unless the word is plainly no secret: a path, a host, a number, plain words or an ordinary name. */
export const looksRandom = (word: string): boolean =>
  word.split(/[^A-Za-z\d]+/).some((part) => !/^(\d*[A-Z]?[a-z]*([A-Z][a-z]{2,})*|[A-Z]*)\d*$/.test(part));
