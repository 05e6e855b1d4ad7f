# shellcheck shell=sh
# A completion script's PATH holds nothing but links, one for each installed program. Each sets that program's rules
# from the table and sources this file, so whatever a script starts by name runs only if a rule lets it.
# src/second-shell/guard/links.ts installs them, and src/machine/policy/table.ts explains the rules.
#
# _GHOSTLINE_MAY lists what this question allows beyond harmless commands:
#   describe  any program may be asked about itself with words from the line, in an empty folder
#   project   the folder and the line's paths are trusted
#   unknown   so a program that is not in the table may run there
#   network   suggest.network is on
# shellcheck disable=SC2154 # links.ts sets the rules.

set -f
name=${0##*/}
stand_ins=$_GHOSTLINE_GUARD/stand-ins

may() {
  case " $_GHOSTLINE_MAY " in *" $1 "*) return 0 ;; esac
  return 1
}

# matches TEXT GLOBS: the globs are separated by `|`. It leaves the one that matched in $glob.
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

# run PLACE ARGUMENT...: `here` is the script's own folder, `real` the person's, and `away` an empty one.
run() {
  place=$1
  shift
  guarded=$PATH
  PATH=$_GHOSTLINE_LIVE_PATH
  may project || eval "$_GHOSTLINE_UNTRUSTED"
  case $place:$PWD in
    away:*) cd "$_GHOSTLINE_GUARD/empty" || exit ;;
    real:"$stand_ins"*)
      cd "/${PWD#"$stand_ins"}" || exit
      for word; do
        shift
        case $word in "$stand_ins"/*) word=${word#"$stand_ins"} ;; esac
        set -- "$@" "$word"
      done
      ;;
  esac
  # shellcheck source=/dev/null
  if is "$filters" && ! may project; then . "${0%/*}/../git-without-filters.sh"; fi
  [ -n "$starts" ] || exec "$name" "$@"
  IFS=:
  for folder in $PATH; do
    if [ -f "$folder/$name" ] && [ -x "$folder/$name" ]; then PATH=$guarded exec "$folder/$name" "$@"; fi
  done
  exit 127
}

# Given a real path, a script could start the project's own programs. So it gets the stand-in's.
run_hiding_paths() {
  output=$(run real "$@") || exit
  printf '%s\n' "$output" | while IFS= read -r line; do
    case $line in "$_GHOSTLINE_GUARD"* | [!/]* | '') ;; *) line=$stand_ins$line ;; esac
    printf '%s\n' "$line"
  done
  exit
}

# In the real folder it might know more, such as the project's tasks. An empty note makes Tab ask there.
run_away_for_now() {
  true 2>/dev/null >>"$_GHOSTLINE_GUARD/held-back"
  run away "$@"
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
  # What it starts comes through here again. A shell must not be given a file, which could be the project's.
  case $name in *sh) is ' -c *| -[a-z]c *| -* -c *' || may unknown || hold_back ;; esac
  run here "$@"
fi
is "$harmless" || ! is "$help_alone" || run away "$@"
for word; do matches "$word" "$hosts" && hold_back; done
if is "$away"; then
  may project && run here "$@"
  # git lists a subcommand's options only inside a repository, so it gets an empty one.
  [ "$name" != git ] || export GIT_DIR="$_GHOSTLINE_GUARD/repository"
  run away "$@"
fi
is "$asked" && hold_back
is "$network" && ! may network && hold_back

if is "$project" || is "$configured"; then
  may project && run here "$@"
  # Its harmless `__complete` has been given an option that makes it less so.
  [ -z "$harmless" ] || hold_back
elif is "$harmless" && [ -z "$unless" ]; then
  case $PWD in "$stand_ins"*) is "$paths" && run_hiding_paths "$@" ;; esac
  run real "$@"
elif is "$harmless" || is "$network"; then
  may project && run here "$@"
  run_away_for_now "$@"
elif may unknown; then
  run here "$@"
fi
may describe && is_asked_about_itself && run_away_for_now "$@"
hold_back
