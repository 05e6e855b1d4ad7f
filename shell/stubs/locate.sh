#!/bin/sh
# locate.sh PACKAGE NODE
# Prints where ghostline and Node are now, a line each, given where they were. Fails if either is gone.
# It runs before the rc files have set PATH, so it looks first beside the old places.

is_package() { [ -r "$1/shell/launch.sh" ] && [ -r "$1/dist/main.cjs" ]; }

is_node() {
  [ -x "$1" ] || return
  case $("$1" --version) in
    v[2-9][0-9].* | v[1-9][0-9][0-9].*) ;;
    *) return 1 ;;
  esac
}

# The same path in other versions, highest first: .../v20.1.0/bin/node stands for .../v*/bin/node.
siblings() (
  IFS='
'
  pattern=$(printf '%s\n' "$1" | sed -E 's/[][*?\\]/\\&/g; s,[0-9]+\.[0-9]+[^/]*,*,g')
  # shellcheck disable=SC2086 # the pattern is meant to expand
  printf '%s\n' $pattern | sort -r
)

package_on_path() {
  launcher=$(command -v ghostline) || return
  while [ -L "$launcher" ]; do
    target=$(readlink "$launcher")
    case $target in
      /*) launcher=$target ;;
      *) launcher=${launcher%/*}/$target ;;
    esac
  done
  # pnpm puts a script on PATH in place of a link.
  # shellcheck disable=SC2016 # the script's own variable
  target=$(sed -n 's,.*"$basedir/\([^"]*/bin/ghostline\)".*,\1,p' "$launcher" | sed 1q)
  [ -z "$target" ] || launcher=${launcher%/*}/$target
  (cd -P "${launcher%/*}/.." && pwd)
}

first_that() {
  while IFS= read -r candidate; do
    case $candidate in
      /*) "$1" "$candidate" </dev/null && printf '%s\n' "$candidate" && return ;;
    esac
  done
  return 1
}

package=$(
  printf '%s\n' "$1" "$(siblings "$1")" "$(package_on_path)" | first_that is_package
) || exit 1
node=$(
  printf '%s\n' "$package/libexec/ghostline" "$2" "$(siblings "$2")" "${package%/lib/node_modules/*}/bin/node" "$(command -v node)" \
    /opt/homebrew/bin/node /usr/local/bin/node | first_that is_node
) || exit 1
printf '%s\n' "$package" "$node"
