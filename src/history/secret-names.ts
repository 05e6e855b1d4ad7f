// Names of variables, options, headers and fields that say that their value is a secret.

/** Anywhere in a name: `PGPASSWORD`, `apiKey`. */
const STEM =
  /pass(w(or)?d|phrase|code)|secret|token(?!s|i[sz])|credential|cookie|webhook|authorization|(api|access|private|master|license|auth|account|encryption|signing)_key|(api|access|private|master|license|auth)key|(store|key|ssh|db|require|root|admin)pass|pass(in|out)(_|$)/;
/** Only as a whole part of a name, since `BYPASS` is none. */
const PART = /(^|_)(pass|pw|pwd|psk|pin|pat|t?otp|jwt|bearer|creds?|salt|dsn|mnemonic)\d*(_|$)/;
/** These often name something public: a column to sort by, a way to log in, a tmux session. */
const AMBIGUOUS_PART = /(^|_)(key|auth|session|sig(nature)?)\d*(_|$)/;
/** Such a name says where a secret is, or how it is handled. */
const ABOUT_A_SECRET =
  /^(no|ask)_|_(file|path|dir|sock|stdin|fd|name|type|method|mode|helper|jar|store|length|ttl|timeout|user(name)?|(?<=secret_)id)$/;

const partsOf = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "_")
    .replace(/^_|_$/g, "");

const isSure = (parts: string): boolean => STEM.test(parts) || PART.test(parts);

/** Whether a variable, option, header or field of this name has to do with a secret. */
export function isSecretName(name: string): boolean {
  const parts = partsOf(name);
  return name !== "PWD" && (isSure(parts) || AMBIGUOUS_PART.test(parts));
}

/** Whether the value that this name is given is a secret. With "maybe", the value's own look decides. */
export function namesSecret(name: string): "yes" | "maybe" | "no" {
  if (!isSecretName(name)) return "no";
  const parts = partsOf(name);
  if (ABOUT_A_SECRET.test(parts)) return "no";
  // In the environment, a key is nearly always a credential.
  return isSure(parts) || /(^|[._])(KEY|AUTH)$/.test(name) ? "yes" : "maybe";
}
