import { createHash } from "node:crypto";
import { RunFolderError } from "../errors.ts";

export const MAGIC = "cosetmill";

/** Of every file in a run folder. Older ones must keep opening. */
export const FORMAT_VERSION = 1;

export function refuseNewerFormat(path: string, version: unknown): void {
  if (typeof version !== "number" || version <= FORMAT_VERSION) return;
  throw new RunFolderError(
    `Cannot read "${path}": it has format version ${version}, newer than the ` +
      `version ${FORMAT_VERSION} that this program knows; upgrade cosetmill`,
  );
}

/** JSON in which typed arrays are lists and bigints are decimal strings. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item) => {
    if (item instanceof Uint16Array) return Array.from(item);
    return typeof item === "bigint" ? String(item) : item;
  });
}

/** Identifies a value by its JSON. */
export function digest(value: unknown): string {
  return createHash("sha256").update(toJson(value)).digest("hex").slice(0, 16);
}
