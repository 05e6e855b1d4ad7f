/** Each is followed by one Tab, in the project of workplace.ts. `‸` marks the cursor where it is not at the end. */
export const LINES = {
  git: [
    ...[
      "git chec",
      "git sh",
      "git shortl",
      "git rest",
      "git unst",
      "git cherry-",
      "git stash po",
      "git remote ren",
    ],
    ...["git checkout hot", "git checkout feature/c", "git switch hot", "git merge v1", "git branch -d hot"],
    ...[
      "git push ori",
      "git push origin hot",
      "git log main..hot",
      "git add sr",
      "git add unt",
      "git diff sr",
    ],
    ...[
      "git commit --ame",
      "git commit --fixu",
      "git diff --stat ma",
      "git log --onel",
      "git log --format=onel",
      "git log --date=rel",
      "git rebase --inter",
    ],
    ...["git config user.em", "git config --glo", "git help reba", "g checkout hot"],
  ],
  "archives and builds": [
    ...["tar xf back", "tar -xzf back", "tar --extr", "tar czf out.tgz do", "gunzip no", "gzip --dec"],
    ...["make bu", "make test-", "make -C do", "make --dry", "make --direct", "make -f Mak"],
  ],
  "the system": [
    ...["apt ins", "apt search --names", "apt-get autorem", "apt-cache pol", "dpkg --listf"],
    ...["ssh stag", "ssh me@bast", "ssh -o StrictH", "scp README.md bast", "man printen", "man 3 prin"],
    ...["kill -TER", "kill -s HU", "chown roo", "sudo git chec", "env git chec", "which gunz", "type gunz"],
  ],
  "options and their values": [
    ...[
      "ls --group-d",
      "ls --sor",
      "cp --back",
      "tail --by",
      "ls --color=al",
      "ls --sort=ext",
      "ll --hum",
      "grep --ignore-c",
      "grep -r x do",
    ],
    ...["find . -ina", "find . -maxd", "find do", "find . -newer REA", "sort --numeric", "cp --recur"],
    ...["dd if=REA", "tmux kill-ser", "jq --raw-o", "less REA"],
  ],
  folders: [
    ...["cd do", "cd src/u", "cd ../sib", "cd ~/co", "cd mea", "cd li", "cd /us", "cd /u/lo", "pushd we"],
    ...["mkdir -p src/u", "rmdir do", "cl do", "weba", "./run", "cd ~proj/lan", "cd $notes/lan", "ls ~roo"],
  ],
  files: [
    ...["cat rep", "cat REA", "cat rea", "cat .env", "cat docs/int", "vim docs/in", "rm report-2026-01"],
    ...["cp README.md do", "python3 ma", "source .env", "cat REA‸ | wc", "unknown-tool REA", "cat *.md"],
  ],
  variables: [
    ...[
      "echo $PROJ",
      "echo ${PROJ",
      "ls $PROJECTS/lan",
      'ls "$PROJECTS/lan',
      "echo $TER",
      "unalias l",
      "alias l",
      "export PROJ",
      "unset PROJ",
      "export P=/bin:/us",
    ],
    ...["P=do", "LANG=C git chec"],
  ],
  "redirections and lists": [
    ...[
      "echo x > not",
      "sort <REA",
      "ls 2>>back",
      "true && git chec",
      "ls | grep --ignore-c",
      "echo $(cat REA",
    ],
  ],
  "quoting and odd names": [
    ...[
      "cat odd/my",
      "cat 'odd/my",
      'cat "odd/my f',
      "cat odd/my\\ f",
      "cat odd/it",
      "cat odd/a",
      "cat odd/cos",
    ],
    ...[
      "cat odd/\\(",
      "cat odd/ré",
      "cat odd/北",
      "cd odd/two",
      "cat odd/two\\ words/",
      "cat odd/key",
      "cat odd/12",
    ],
    ...["cat odd/\\[", "git commit -m 'Fix (it)' --ame"],
  ],
  "the person's own completers": ["old lan", "proj lant", "deploy st", "note mea", "eat bl", "eat ap"],
  "a task that a folder is named like": ["chore do", "chore sr", "npm run do"],
  "a clap tool": [
    "starship expl",
    "starship prompt --cmd",
    "starship completions po",
    "starship preset --li",
  ],
  "a cobra tool": [
    ...["yq eval-a", "yq completion po", "yq --pretty", "yq --output-format pr", "yq --output-format=xm"],
    ...["yq -o js", "yq eval --front-matter ex", "yq --from-file REA", "yq eval .a not"],
  ],
};

/** Typed after `cd link`, where `..` is the project for `cd`, and the target's parent for any program. */
export const THROUGH_A_LINK = ["cd ../sr", "cd ../do", "ls ../siby"];

/** Where ghostline means to differ. On a machine too slow for it to answer, the bare shell's result stands. */
export const DELIBERATE = [
  {
    reason: "A variable that holds a folder gets a slash, as in zsh and fish 4: a path usually goes on.",
    ours: { "echo $PROJ": "echo $PROJECTS/", "echo ${PROJ": "echo ${PROJECTS}/" },
  },
  {
    reason: "A name that starts with the word comes before fish's looser match, here --directory.",
    ours: { "make --dry": "make --dry-run " },
  },
  {
    reason: "bash has no script for npm and falls back on a folder, where the spec knows the script.",
    ours: { "npm run do": "npm run docs " },
  },
  {
    reason: "zsh puts the value of a quoted variable on the line, and leaves the word unfinished.",
    ours: { 'ls "$PROJECTS/lan': 'ls "$PROJECTS/lantern/"' },
  },
];
