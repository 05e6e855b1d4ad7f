# shellcheck shell=sh
# A completion script's PATH holds nothing but links, one for each installed program. Each sets that program's rules
# from the table and sources this file, so whatever a script starts by name runs only if a rule lets it.
# src/second-shell/guard/links.ts installs them, and src/machine/policy/table.ts explains the rules.
# A program runs where the script does: in a trusted folder, or else in an empty one.
#
# _GHOSTLINE_MAY lists what this question allows beyond harmless commands:
#   describe  any program may be asked about itself with words from the line
#   project   the folder and the line's paths are trusted
#   unknown   so a program that is not in the table may run there
#   network   suggest.network is on
# shellcheck disable=SC2154 # links.ts sets the rules.

set -f
name=${0##*/}

may() {
  case " $_GHOSTLINE_MAY " in *" $1 "*) return 0 ;; esac
  return 1
}

# matches TEXT GLOBS: the globs are separated by `|`.
matches() {
  IFS='|'
  for glob in $2; do
    # shellcheck disable=SC2254 # It is meant as a glob.
    case $1 in $glob) return 0 ;; esac
  done
  return 1
}

# Sets $text to the arguments as the rules see them.
read_arguments() {
  while [ $# -gt 0 ]; do
    if [ $# -gt 1 ] && matches "$1 $2" "$leading_pairs"; then
      shift 2
    elif matches "$1" "$leading_words"; then
      shift
    else
      break
    fi
  done
  text=' '
  for word; do text="$text$word "; done
}

is() { matches "$text" "$1"; }

hold_back() {
  # For `complete --explain`. A later argument might be a password.
  first=${text#?}
  case ${first%% *} in *[!a-z_-]* | -[!-]?*) first= ;; esac
  printf '%s\n' "$name ${first%% *}" 2>/dev/null >>"$_GHOSTLINE_GUARD/held-back"
  exit 126
}

run() {
  guarded=$PATH
  PATH=$_GHOSTLINE_PATH
  [ -n "$starts" ] || exec "$name" "$@"
  IFS=:
  for folder in $PATH; do
    if [ -f "$folder/$name" ] && [ -x "$folder/$name" ]; then PATH=$guarded exec "$folder/$name" "$@"; fi
  done
  exit 127
}

is_asked_about_itself() {
  is "$describing_arguments" && return
  IFS='
'
  for line in $(export -p); do
    line=${line%%=*}
    matches "${line##* }" "$describing_variables" && return
  done
  return 1
}

read_arguments "$@"
is "$clipboard" && hold_back
if [ -n "$wraps" ]; then
  # What it starts comes through here again. A shell's file would not, so only its -c is allowed.
  case $name in *sh) is ' -c *| -[a-z]c *| -* -c *' || may unknown || hold_back ;; esac
  run "$@"
fi
is "$help_alone" && run "$@"
for word; do matches "$word" "$hosts" && hold_back; done
if is "$away"; then
  # git lists a subcommand's options only inside a repository, so it gets an empty one.
  [ "$name" != git ] || may project || export GIT_DIR="$_GHOSTLINE_GUARD/repository"
  run "$@"
fi
is "$asked" && hold_back
is "$network" && ! may network && hold_back

if is "$project" || is "$configured"; then
  may project && run "$@"
  # Its harmless `__complete` has been given an option that makes it less so.
  is "$harmless" && hold_back
elif is "$harmless" || is "$reads" || is "$network" || may unknown; then
  run "$@"
fi
may describe && is_asked_about_itself && run "$@"
hold_back
