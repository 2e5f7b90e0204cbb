import { distance } from "fastest-levenshtein";
import { cheapest } from "./arrays.ts";

/** ` (did you mean "…"?)` with the nearest name, or nothing if none is near. */
export function suggestion(typed: string, names: readonly string[]): string {
  if (names.length === 0) return "";
  const edits = (name: string): number =>
    distance(typed.toLowerCase(), name.toLowerCase());
  const nearest = cheapest(names, edits);
  const isNear = edits(nearest) <= Math.max(1, Math.ceil(typed.length / 3));
  return isNear ? ` (did you mean "${nearest}"?)` : "";
}
