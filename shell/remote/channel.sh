# shellcheck shell=sh
# The far end of the side channel: a plain sh on another machine, which reads this script from its input.
# What follows the script are calls of its functions. src/remote/channel/frames.ts describes the replies.
# Only POSIX tools and `stat` are needed, and gzip is used if it is there.

umask 077
inherited=$(env | sed -n 's/^\([A-Za-z_][A-Za-z0-9_]*\)=.*/\1/p')
# In another locale, a closing quote could be taken for a part of a character.
LC_ALL=C
setsid=$(command -v setsid)
gzip=$(command -v gzip)

# Prints the inode, size, time of change in seconds, and that time in full.
if stat -c %i / >/dev/null 2>&1; then
  stamps() { stat -L -c '%i %s %Z %z' -- "$@"; }
else
  stamps() { stat -L -f '%i %z %c %Fc' -- "$@"; }
fi

# serve FOLDER: takes over the folder that bootstrap.sh has made, unless that has given up.
serve() {
  folder=$1
  cd "$folder" && read -r timer shell_pid <pids || exit
  trap clean_up EXIT
  trap exit HUP INT TERM PIPE
  mkdir bin jobs && mkfifo jobs/queue || exit
  echo '<ghostline replies>'
  send_replies <jobs/queue &
  exec 3>jobs/queue
}

# start SHELL: lets the login go on with our hooks, or prints why it cannot.
start() {
  obstacle=$(sh "$folder/start-shell" --check "$1") || return
  printf %s "$obstacle"
  [ -n "$obstacle" ] || { chmod +x bin/* && true >ready && kill "$timer"; }
}

clean_up() {
  trap '' HUP INT TERM PIPE
  for job in "$folder"/jobs/*.pid; do end_program "$job"; done
  # A login that is still waiting goes on as a plain one.
  [ -e ready ] || [ ! -e pids ] || kill "$timer"
  # A job may still be writing its last file.
  rm -rf "$folder" || { sleep 1 && rm -rf "$folder"; }
  kill -TERM -$$
}

end_program() {
  [ -f "$1" ] && read -r pid <"$1" && { kill -9 "-$pid" || kill -9 "$pid"; }
}

# One process writes all the frames, so that two never mix.
send_replies() {
  while read -r id status total offset length; do
    echo "$id $status $total $length"
    if [ "$length" = "$total" ]; then
      cat "jobs/$id.reply"
    elif [ "$length" != 0 ]; then
      tail -c "+$((offset + 1))" "jobs/$id.reply" | head -c "$length"
    fi
    [ $((offset + length)) -lt "$total" ] || rm -rf "jobs/$id".*
  done
}

# reply STATUS MAX_BYTES: packs what call $id has printed, and sends the start of that.
reply() {
  # shellcheck disable=SC2046 # the two sizes become $3 and $5
  set -- "$1" "$2" $(wc -c "jobs/$id.err" "jobs/$id.out")
  if [ -n "$gzip" ] && [ $((${3:-0} + ${5:-0})) -gt 256 ]; then
    { echo "$3" && cat "jobs/$id.err" "jobs/$id.out"; } | "$gzip"
  else
    echo "$3" && cat "jobs/$id.err" "jobs/$id.out"
  fi >"jobs/$id.reply"
  total=$(($(wc -c <"jobs/$id.reply") + 0))
  echo "$id $1 $total 0 $((total < $2 ? total : $2))" >&3
}

# more ID TOTAL OFFSET LENGTH: sends a further piece of a reply. The last piece removes it.
more() {
  echo "$1 0 $2 $3 $4" >&3
}

# job ID MAX_BYTES FUNCTION [ARGUMENT]...: runs beside the others, so that a slow one delays nothing.
job() {
  id=$1 max_bytes=$2
  shift 2
  {
    { { ("$@") 3>&- 4>&-; echo $? >"jobs/$id.status"; } 2>&1 >&4 | head -c 65536 >"jobs/$id.err"; } 4>&1 |
      head -c 8388608 >"jobs/$id.out"
    read -r status <"jobs/$id.status"
    reply "${status:-1}" "$max_bytes"
  } </dev/null >/dev/null &
}

# step ID MAX_BYTES FUNCTION [ARGUMENT]...: ends before the next call begins.
step() {
  id=$1 max_bytes=$2
  shift 2
  ("$@") </dev/null >"jobs/$id.out" 2>"jobs/$id.err" 3>&-
  reply $? "$max_bytes"
}

cancel() {
  true >"jobs/$1.cancelled"
  end_program "jobs/$1.pid"
}

# append FILE TEXT
append() {
  case $1 in */*) [ -d "${1%/*}" ] || mkdir -p "${1%/*}" ;; esac
  printf %s "$2" >>"$1"
}

# put_fields FILE [FIELD]...: whoever reads the file meanwhile gets all of the old one or all of the new.
put_fields() {
  file=$1
  shift
  { [ $# = 0 ] || printf '%s\0' "$@"; } >"$file.new" && mv -f "$file.new" "$file"
}

# take FILE: it holds the shell's environment or history, so it never stays.
take() {
  cat "./$1" && rm -f "./$1"
}

# take_state FILE: most prompts change only its start. So this leaves out an end that is as it was in the last one,
# and prints the length of that end as its errors.
take_state() {
  size=$(wc -c <"./$1") || return
  if ! { [ -f taken ] && read -r same sum <taken && [ "$sum" = "$(tail -c "$same" "./$1" | cksum)" ]; }; then
    same=$((size > 600 ? size - 600 : 0))
    echo "$same $(tail -c "$same" "./$1" | cksum)" >taken
    same=0
  fi
  echo "$same" >&2
  [ "$same" -eq "$size" ] || head -c "$((size - same))" "./$1"
  rm -f "./$1"
}

# A container's shell may outlive its client, and then nothing closes our input. So this ends with the shell.
end_with_shell() {
  {
    while kill -0 "$shell_pid" && [ -d "$folder" ]; do sleep 2; done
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
