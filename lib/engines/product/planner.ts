/** Chooses between the product engine's two methods. */
import type { StageOptions } from "../../base/stage.ts";
import { greatestCost, hasPlainStates } from "../../model/space/space.ts";
import { fitsVectorLanes } from "../../search/letter_codes.ts";
import type { Cost, PlanContext, Proposal } from "../engine.ts";
import { bestJoin } from "./join/candidates.ts";
import { type JoinProposal, joinProposal } from "./join/planner.ts";
import { bestCandidate, type Candidate } from "./prefix/candidates.ts";
import {
  prefixObjection,
  type PrefixProposal,
  prefixProposal,
} from "./prefix/planner.ts";
import { isJoin, type ProductWork } from "./work.ts";

/** The join wins a race that is this close, since it stores far less. */
const NEAR_TIE = 1.05;

/** Listing a mask's states takes up to a second, and changes the cost less than this. */
const FAR_SLOWER = 2;

function objection({ problem, request }: PlanContext): string | null {
  const { space } = problem;
  const { depth, store } = request;
  if (space.goals.length > 0 || space.illegal.length > 0) {
    return "it needs one goal and no illegal states";
  }
  if (!hasPlainStates(space)) {
    return "it needs states that are arrangements of pieces, and no piece can " +
      "be held still or marked to make these so";
  }
  if (greatestCost(space) > 1) return "it needs moves that all cost 1";
  if (depth !== undefined && store !== undefined && 2 * store < depth) {
    return `it reaches twice the stored depth, so --depth ${depth} needs ` +
      `--store ${Math.ceil(depth / 2)} or more`;
  }
  return null;
}

/** By prefix or by the block join: whichever fits and is faster. */
export function proposeProducts(
  context: PlanContext,
): PrefixProposal | JoinProposal | string {
  const { request } = context;
  const refusal = objection(context);
  if (refusal) return refusal;
  const byPrefix = (): Candidate | string =>
    prefixObjection(context) ?? bestCandidate(context);
  const proposed = (prefix: Candidate | string): PrefixProposal | string =>
    typeof prefix === "string"
      ? prefix
      : prefixProposal(prefix, request.classes ?? false);
  if (request.letters !== undefined) return proposed(byPrefix());

  const join = bestJoin(context);
  if (typeof join === "string") {
    return prefixObjection(context) ? join : proposed(byPrefix());
  }
  const fits = ({ memory, disk }: Cost): boolean =>
    memory <= context.memory && disk <= context.disk;
  // Where the vectors take no prefix, it is not worth the time to analyse the group.
  const isHopeless = fits(join.cost) &&
    !fitsVectorLanes(context.problem.space.orbits);
  const prefix = isHopeless ? "" : byPrefix();
  const isPrefixBetter = typeof prefix !== "string" &&
    (fits(prefix.cost) === fits(join.cost)
      ? NEAR_TIE * prefix.cost.seconds <= join.cost.seconds
      : fits(prefix.cost));
  if (isPrefixBetter) return proposed(prefix);
  return join.cost.seconds > FAR_SLOWER * (context.secondsToBeat ?? Infinity)
    ? "another engine is far faster"
    : joinProposal(context, join);
}

export async function timeProducts(
  context: PlanContext,
  proposal: Proposal<ProductWork>,
  options: StageOptions,
): Promise<number> {
  if (isJoin(proposal.work)) {
    const { timeJoin } = await import("./join/pace.ts");
    return await timeJoin(context, proposal as JoinProposal, options);
  }
  const { timeByPrefix } = await import("./prefix/pace.ts");
  return await timeByPrefix(context, proposal as PrefixProposal, options);
}
