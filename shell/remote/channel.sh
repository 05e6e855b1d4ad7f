# shellcheck shell=sh
# The far end of the side channel: a plain sh on another machine, which reads this script from its input.
# After `serve`, each line of input is a call of one of these functions, with every argument in single quotes.
# src/remote/channel/frames.ts describes the replies. Only POSIX tools, `stat` and `mktemp` are needed.

umask 077
inherited=$(env | sed -n 's/^\([A-Za-z_][A-Za-z0-9_]*\)=.*/\1/p')
# In another locale, `read` could take a line's end for a part of a character.
LC_ALL=C
# shellcheck disable=SC2034 # a call spells a newline with this
newline='
'
setsid=$(command -v setsid)

# Prints the inode, size, time of change in seconds, and that time in full.
if stat -c %i / >/dev/null 2>&1; then
  stamps() { stat -L -c '%i %s %Z %z' -- "$@"; }
else
  stamps() { stat -L -f '%i %z %c %Fc' -- "$@"; }
fi

# The folder's path goes through the login shell unquoted, so it must be plain.
make_folder() {
  for parent in "${XDG_RUNTIME_DIR-}" "${TMPDIR-}" /tmp /dev/shm; do
    case $parent in '' | [!/]* | *[!A-Za-z0-9/._-]*) continue ;; esac
    folder=$(mktemp -d "${parent%/}/ghostline.XXXXXXXX") || continue
    trap clean_up EXIT
    trap exit HUP INT TERM PIPE
    cd "$folder" && mkdir jobs && mkfifo jobs/ended && return
    rm -rf "$folder"
  done
  return 1
}

# The first reply, where there is nowhere to write.
refuse() {
  echo '0 1 0 0'
  exit
}

clean_up() {
  trap '' HUP INT TERM PIPE
  for job in "$folder"/jobs/*.pid; do end_program "$job"; done
  # A job may still be writing its last file.
  rm -rf "$folder" || { sleep 1 && rm -rf "$folder"; }
  kill -TERM -$$
}

end_program() {
  [ -f "$1" ] && read -r pid <"$1" && { kill -9 "-$pid" || kill -9 "$pid"; }
}

# One process writes all the replies, so that two never mix.
send_replies() {
  while read -r id status; do
    # shellcheck disable=SC2046 # the two sizes become $1 and $3
    set -- $(wc -c "jobs/$id.out" "jobs/$id.err")
    echo "$id $status $1 $3"
    cat "jobs/$id.out" "jobs/$id.err"
    rm -rf "jobs/$id".*
  done
}

# job ID FUNCTION [ARGUMENT]...: runs beside the others, so that a slow one delays nothing.
job() {
  id=$1
  shift
  {
    { { ("$@") 3>&- 4>&-; echo $? >"jobs/$id.status"; } 2>&1 >&4 | head -c 65536 >"jobs/$id.err"; } 4>&1 |
      head -c 8388608 >"jobs/$id.out"
    read -r status <"jobs/$id.status"
    echo "$id ${status:-1}" >&3
  } </dev/null >/dev/null &
}

# step ID FUNCTION [ARGUMENT]...: ends before the next call begins.
step() {
  id=$1
  shift
  ("$@") </dev/null >"jobs/$id.out" 2>"jobs/$id.err" 3>&-
  echo "$id $?" >&3
}

cancel() {
  true >"jobs/$1.cancelled"
  end_program "jobs/$1.pid"
}

serve() {
  send_replies <jobs/ended &
  exec 3>jobs/ended
  step 0 "$@"
  while IFS= read -r call; do eval "$call"; done
  exit
}

# describe SHELL
describe() {
  program=$(command -v "$1") && version=$("$program" --version)
  printf '%s\0' "$folder" "$program" "${version-}"
}

# put FILE TEXT
put() {
  case $1 in */*) mkdir -p "${1%/*}" ;; esac
  printf %s "$2" >"$1"
}

# put_fields FILE [FIELD]...: whoever reads the file meanwhile gets all of the old one or all of the new.
put_fields() {
  file=$1
  shift
  { [ $# = 0 ] || printf '%s\0' "$@"; } >"$file.new" && mv -f "$file.new" "$file"
}

# take FILE: it holds the shell's environment, so it never stays.
take() {
  cat "./$1" && rm -f "./$1"
}

# A container's shell may outlive its client, and then nothing closes our input. So this ends with the shell.
follow_shell() {
  {
    until read -r pid <shell.pid; do sleep 1 && [ -d "$folder" ] || exit; done
    while kill -0 "$pid" && [ -d "$folder" ]; do sleep 2; done
    [ ! -d "$folder" ] || kill $$
  } </dev/null >/dev/null 3>&- &
}

# info PATH...: a letter for each path, then a line of stamps for each that exists.
info() {
  for path; do
    shift
    if [ -d "$path" ]; then
      printf d
    elif [ -f "$path" ] && [ -x "$path" ]; then
      printf x
    elif [ -f "$path" ]; then
      printf f
    elif [ -e "$path" ]; then
      printf o
    else
      printf %s -
      continue
    fi
    set -- "$@" "$path"
  done
  echo
  [ $# = 0 ] || stamps "$@"
}

real_paths() {
  for path; do
    if cd -P "$path"; then printf %s "$PWD"; elif [ -e "$path" ]; then readlink -fn "$path"; fi
    printf '\0'
  done
}

# list FOLDER KNOWN_STAMP entries|programs: prints no names if the folder has not changed.
list() {
  cd -P "$1" && [ -r . ] && stamp=$(stamps .) || return
  [ "$stamp" != "$2" ] || return 0
  printf '%s\0' "$stamp" "$(date +%s)"
  "$3" ./*
  "$3" ./.[!.]*
  "$3" ./..?*
  [ "$3" = programs ] || { entries ./*/ && entries ./.[!.]*/ && entries ./..?*/; }
}

# A pattern that matches nothing stands for itself.
entries() {
  if [ -e "$1" ] || [ -L "$1" ]; then printf '%s\0' "$@"; fi
}

programs() {
  for name; do
    if [ -f "$name" ] && [ -x "$name" ]; then printf '%s\0' "$name"; fi
  done
}

# read_part FILE FROM MAX_BYTES: the file's info and the offset reached go to the errors.
read_part() {
  [ -f "$1" ] && [ -r "$1" ] && about=$(info "$1") || return
  size=${about#* } && size=${size%% *}
  start=$((size - $3 > $2 ? size - $3 : $2 > size ? size : $2))
  printf '%s\n' "$start" "$about" >&2
  [ "$start" = "$size" ] || tail -c "+$((start + 1))" "$1" | head -c "$((size - start))"
}

# run FOLDER [NAME=VALUE]... -- PROGRAM [ARGUMENT]...: with no FOLDER, in an empty one.
run() {
  start_program "$@" &
  echo $! >"jobs/$id.pid"
  [ ! -e "jobs/$id.cancelled" ] || kill -9 $!
  wait $!
  status=$?
  # What it left in the background would hold the pipes open.
  kill -9 "-$!" 2>/dev/null
  return $status
}

# Values are exported and not given to `env`, where anyone's `ps` would show them.
start_program() {
  if [ -n "$1" ]; then cd "$1"; else mkdir "jobs/$id.empty" && cd "jobs/$id.empty"; fi || exit 127
  shift
  umask 022
  _ghostline_setsid=$setsid
  # shellcheck disable=SC2086 # a list of names
  command unset LC_ALL $inherited 2>/dev/null
  while [ "$1" != -- ]; do
    # shellcheck disable=SC2163 # NAME=VALUE
    command export "$1" 2>/dev/null
    shift
  done
  shift
  exec ${_ghostline_setsid:+"$_ghostline_setsid"} "$@"
}
