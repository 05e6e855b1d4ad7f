import { pathToFileURL } from "node:url";
import { packageFile } from "../config/paths.ts";

import(pathToFileURL(packageFile("dist/cli/program.js")).href);
