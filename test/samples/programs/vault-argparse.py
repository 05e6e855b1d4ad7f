#!/usr/bin/env python3
import argparse

p = argparse.ArgumentParser(prog="vault", description="Back up folders to a vault.")
p.add_argument("-v", "--verbose", action="count", help="say more")
p.add_argument("--config", metavar="FILE", help="read settings from this file")
s = p.add_subparsers(dest="command", required=True)
b = s.add_parser(
    "backup",
    aliases=["b"],
    help="copy folders into the vault, skipping whatever has not changed since the last snapshot was taken",
    description="Copy folders into the vault, skipping whatever has not changed since the last snapshot was taken.",
)
b.add_argument("--compress", choices=["zstd", "gzip", "none"], default="zstd", help="how to pack it")
b.add_argument("--level", type=int, choices=range(1, 4), help="how hard to pack")
b.add_argument("--keep", type=int, help="snapshots to keep")
b.add_argument("-t", "--tag", action="append", help="label the snapshot")
b.add_argument("--exclude", nargs="+", metavar="GLOB", help="leave these out")
b.add_argument("--also", nargs="*", help="more folders")
b.add_argument("--size", nargs=2, metavar=("MIN", "MAX"), help="only files of this size")
b.add_argument("--color", nargs="?", choices=["Always", "Never"], help="paint the output")
b.add_argument("--verify", action=argparse.BooleanOptionalAction, help="read it back")
b.add_argument("--to", required=True, help="which vault")
g = b.add_mutually_exclusive_group()
g.add_argument("--now", action="store_true", help="start at once")
g.add_argument("-a", "--at", metavar="TIME", help="start later")
b.add_argument("dir", nargs="+", help="what to copy")
r = s.add_parser("restore", help="bring a snapshot back")
g = r.add_mutually_exclusive_group(required=True)
g.add_argument("--latest", action="store_true", help="the newest")
g.add_argument("--id", help="this one")
g.add_argument("--pick", choices=["first", "last"], help="by position")
r.add_argument("mode", choices=["copy", "link"], help="how to restore")
r.add_argument("target", nargs="?", help="where to")
m = s.add_parser("remote", help="manage vaults").add_subparsers(title="actions", metavar="ACTION")
a = m.add_parser("add", help="add a vault")
a.add_argument("name")
a.add_argument("url")
m.add_parser("list", help="list vaults")
print(p.parse_args())
