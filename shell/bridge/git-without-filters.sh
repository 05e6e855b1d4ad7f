# shellcheck shell=sh
# Runs a command that is git, or that calls it, with the filters, hooks and other commands of the repository's own
# config blanked. Even `git ls-files --modified` runs a filter, to compare a file that was touched.
# The filters have names of the repository's choosing, so they must be listed first. Doing that here, and not in the
# engine, keeps it to one round trip on another host. The executor gives this file to `sh -c`.

# Sets $leading to the number of arguments before the subcommand.
count_leading() {
  shift
  while :; do
    case $1 in
      -C | -c | --git-dir | --work-tree | --namespace) leading=$((leading + 2)) && shift 2 || exit ;;
      -*) leading=$((leading + 1)) && shift ;;
      *) return ;;
    esac
  done
}

# Lists them in the repository that the leading options name.
list_drivers() {
  shift
  at=0
  for word; do
    shift
    [ $((at += 1)) -gt "$leading" ] || set -- "$@" "$word"
  done
  git "$@" config --show-scope --name-only --get-regexp '^(filter|hook)\.|\.(external|textconv)$|(command|cmd|program)$'
}

leading=0 blanked=
[ "${1##*/}" != git ] || count_leading "$@"
count=${GIT_CONFIG_COUNT:-0}
set -f
IFS='
'
# Status 1 means that there are none. A git that is too old to list them, or to blank them, does not run.
drivers=$(list_drivers "$@" </dev/null 2>/dev/null) || [ $? != 129 ] || exit 1
for line in $drivers; do
  case $line in
    local* | worktree*)
      export "GIT_CONFIG_KEY_$count=${line#*	}" "GIT_CONFIG_VALUE_$count=" GIT_CONFIG_COUNT=$((count + 1))
      count=$((count + 1)) blanked=${line#*	}
      ;;
  esac
done

[ -z "$blanked" ] || [ "$(git config --show-scope --get "$blanked")" = 'command	' ] || exit
exec "$@"
