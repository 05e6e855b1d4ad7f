# shellcheck shell=sh
# Runs git with these arguments, with the filters, hooks and other commands of the repository's own config blanked.
# With `other` as $0, the arguments are instead a command that will call git.
# The filters have names of the repository's choosing, so they must be listed first. Doing that here, and not in the
# engine, keeps it to one round trip on another host. The executor gives this file to `sh -c`.

# Sets $leading to the number of arguments before the subcommand.
count_leading() {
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
  at=0
  for word; do
    shift
    [ $((at += 1)) -gt "$leading" ] || set -- "$@" "$word"
  done
  git "$@" config --show-scope --name-only --get-regexp '^(filter|hook)\.|\.(external|textconv)$|(command|cmd|program)$'
}

leading=0
[ "$0" = other ] || count_leading "$@"
count=${GIT_CONFIG_COUNT:-0}
set -f
IFS='
'
for line in $(list_drivers "$@" </dev/null 2>/dev/null); do
  case $line in
    local* | worktree*)
      export "GIT_CONFIG_KEY_$count=${line#*	}" "GIT_CONFIG_VALUE_$count=" GIT_CONFIG_COUNT=$((count + 1))
      count=$((count + 1))
      ;;
  esac
done

[ "$0" != other ] || exec "$@"

# A submodule has filters of its own, and only this option outranks its `ignore` setting.
at=0
for word; do
  shift
  set -- "$@" "$word"
  [ $((at += 1)) = $((leading + 1)) ] || continue
  case $word in status | diff | diff-*) set -- "$@" --ignore-submodules=dirty ;; esac
done
exec git "$@"
