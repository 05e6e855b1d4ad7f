#!/bin/sh
# Stands first on the PATH of completion scripts, under the names of programs that they may not run as they like.
# A program in _GHOSTLINE_REFUSED never runs. Any other runs unless it is asked to search a registry.

name=${0##*/}
case " $_GHOSTLINE_REFUSED " in *" $name "*) exit 126 ;; esac
for word in "$@"; do
  case $name:$word in
    *:search | npm:view | npm:info | npm:show | snap:find | gem:--remote | gem:-r | pip*:index) exit 126 ;;
  esac
done

IFS=:
set -f
for directory in $PATH; do
  if [ -x "$directory/$name" ] && [ "$directory" != "${0%/*}" ]; then exec "$directory/$name" "$@"; fi
done
exit 127
