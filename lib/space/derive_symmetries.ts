import type { Permutation } from "../group/permutation.ts";
import type { BareSpace } from "./symmetry.ts";

/** Candidates for symmetries, found from the moves alone. */
export function deriveSymmetries(_space: BareSpace): Permutation[] {
  return [];
}
