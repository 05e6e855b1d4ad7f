import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { manifest } from "./stage.mjs";

const HOME = "usr/lib/ghostline";

/** @param {number} kilobytes */
const control = (kilobytes) => `Package: ${manifest.name}
Version: ${manifest.version.replace("-", "~")}
Architecture: ${process.arch === "x64" ? "amd64" : process.arch}
Maintainer: The ghostline contributors
Installed-Size: ${kilobytes}
Depends: libc6 (>= 2.28), libgcc-s1 | libgcc1, libstdc++6
Section: shells
Priority: optional
Description: ${manifest.description}
 Each user turns it on with "ghostline install". It has a Node.js of its own,
 which is not put on PATH.
`;

/**
 * Moves the staged folder into a package.
 * @param {string} staged @param {string} file @param {"gzip" | "none"} compression
 */
export function buildDeb(staged, file, compression) {
  const tree = join(dirname(staged), "deb");
  /** @param {string} path */
  const place = (path) => {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    return join(tree, path);
  };
  const licences = ["LICENSE", "libexec/NODE-LICENSE", "dist/NOTICES.txt"];
  const copyright = licences.map((path) => readFileSync(join(staged, path), "utf8")).join("\n");
  writeFileSync(place("usr/share/doc/ghostline/copyright"), copyright);
  renameSync(staged, place(HOME));
  symlinkSync("../lib/ghostline/bin/ghostline", place("usr/bin/ghostline"));
  const kilobytes = Number.parseInt(execFileSync("du", ["-sk", tree], { encoding: "utf8" }), 10);
  writeFileSync(place("DEBIAN/control"), control(kilobytes));
  execFileSync("chmod", ["-R", "u=rwX,go=rX,a-s", tree]);
  execFileSync("dpkg-deb", ["--root-owner-group", `-Z${compression}`, "--build", tree, file]);
}
