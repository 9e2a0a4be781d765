import { dirname, resolve } from "node:path";
import { UsageError } from "../support/errors.js";
import { SettingsSource } from "./settings-source.js";
import { readYamlFile } from "./yaml-file.js";

export const DEFAULT_DATA_FOLDER = "data";

export function requireConfigFile(path: string, source = new SettingsSource()): string {
  const file = resolve(path);
  if (source.has(file)) return file;
  throw new UsageError(`there is no ${file}; name the configuration with -c, or make one with "gts-switch init"`);
}

/** Works even while the rest of the file is wrong, so that a running switch can still be reached. */
export function dataFolderOf(path: string, environment: NodeJS.ProcessEnv = process.env): string {
  const file = requireConfigFile(path);
  const data: unknown = Reflect.get(Object(readYamlFile(file, environment).content), "data");
  return resolve(dirname(file), typeof data === "string" ? data.trim() : DEFAULT_DATA_FOLDER);
}
