// macOS asks the person for permission when a program looks into their documents, media libraries, other programs'
// data or another disk. A search that they did not ask for must not cause that question.
import { relative } from "node:path";

/** The homes, the disks, and the system's own folders, which lead to both. */
const ABOVE_PROTECTED = /^\/((Users(\/[^/]+)?|Volumes|(System|Library)(\/.*)?)\/?)?$/i;
/** From the home. Inside a cloud drive, the person has been asked already. */
const HOLDS_PROTECTED =
  /^(\.\.(\/\.\.)*|Pictures|Movies|Music|Library(?!\/(Mobile Documents|CloudStorage)\/.)(\/.*)?)?$/i;

/** Whether a walk down from this folder would come to a protected one. */
export const leadsToProtectedFolders = (folder: string, home = "/"): boolean =>
  ABOVE_PROTECTED.test(folder) || HOLDS_PROTECTED.test(relative(home, folder));

/** The libraries of Photos, Music and TV are protected wherever they lie. */
export const isMediaLibrary = (name: string): boolean => /\.(photos|music|tv)library\/$/i.test(name);
