/** Chooses the engine and its settings, or refuses a job that cannot fit. */
import { cheapest } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { formatBytes, formatDuration } from "../base/units.ts";
import type {
  Choice,
  Cost,
  PlanContext,
  PlanRequest,
} from "../engines/engine.ts";
import {
  AUTOMATIC_ENGINES,
  ENGINE_NAMES,
  type EngineName,
  engineOf,
  ENGINES,
  type Registration,
  registrationOf,
} from "../engines/registry.ts";
import type { Plan } from "../store/plan.ts";

/** A job this quick is not worth planning in other ways. */
const INSTANT_SECONDS = 0.15;

/** With no --depth, a longer job is surely a mistake: a CPU year. */
const LONGEST_OPEN_JOB = 365 * 24 * 3600;

/** What a refusal offers instead should end within the hour. */
const LONGEST_SUGGESTED_JOB = 3600;

/** A job that is sure to end is preferred unless it takes so many times longer. */
const RISK_FACTOR = 10;

/** A search of unknown size proposes the whole disk, and stops if that fills. */
function mayStop({ proposal }: Choice, { disk, growth }: PlanContext): boolean {
  return growth.isBound && proposal.cost.disk >= disk;
}

/** The engine that an option chooses where none is named. */
function engineChosenBy(option: Registration["chosenBy"]): EngineName {
  return ENGINE_NAMES.find((name) => ENGINES[name].chosenBy === option)!;
}

async function consult(
  engine: string,
  context: PlanContext,
): Promise<Choice | string> {
  if (context.request.write && !registrationOf({ engine }).savesLayers) {
    const writer = engineChosenBy("write");
    return `it saves no deeper layers, so --write needs --engine ${writer}`;
  }
  const saved = context.saved?.engine === engine ? context.saved : undefined;
  const proposal = (await engineOf({ engine })).propose({ ...context, saved });
  return typeof proposal === "string" ? proposal : { engine, proposal };
}

/** What a job needs and does not have; null if it fits. */
export function shortfall(cost: Cost, context: PlanContext): string | null {
  const lacks = (what: string, needed: number, free: number): string =>
    `${formatBytes(needed)} of ${what}, and ${formatBytes(free)} is available`;
  if (cost.disk > context.disk) return lacks("disk", cost.disk, context.disk);
  if (cost.memory > context.memory) {
    return lacks("memory", cost.memory, context.memory);
  }
  if (context.request.depth === undefined && cost.seconds > LONGEST_OPEN_JOB) {
    return `${formatDuration(cost.seconds)} of CPU time`;
  }
  return null;
}

function enginesFor(request: PlanRequest): readonly string[] {
  if (request.engine && request.engine !== "auto") return [request.engine];
  if (request.write) return [engineChosenBy("write")];
  if (request.letters !== undefined) return [engineChosenBy("letters")];
  return AUTOMATIC_ENGINES;
}

/**
 * The fastest choice that fits. If none does, the one that comes nearest, of
 * those that would end in time if there are any: disk can be had, but not years.
 */
async function bestChoice(context: PlanContext): Promise<Choice | string> {
  const choices: Choice[] = [];
  const reasons = new Map<string, string>();
  let secondsToBeat = Infinity;
  for (const engine of enginesFor(context.request)) {
    const choice = await consult(engine, { ...context, secondsToBeat });
    if (typeof choice === "string") {
      reasons.set(engine, choice);
      continue;
    }
    choices.push(choice);
    if (mayStop(choice, context)) continue;
    const { cost } = choice.proposal;
    if (cost.seconds < INSTANT_SECONDS) return choice;
    if (shortfall(cost, context)) continue;
    secondsToBeat = Math.min(secondsToBeat, cost.seconds);
  }
  if (choices.length === 0) {
    return [...reasons].map(([engine, why]) => `the ${engine} engine: ${why}`)
      .join("; ");
  }
  const fitting = choices.filter((c) => !shortfall(c.proposal.cost, context));
  if (fitting.length > 0) {
    return cheapest(
      fitting,
      (choice) =>
        choice.proposal.cost.seconds *
        (mayStop(choice, context) ? RISK_FACTOR : 1),
    );
  }
  const timely = choices.filter((c) =>
    c.proposal.cost.seconds <= LONGEST_OPEN_JOB
  );
  return cheapest(
    timely.length > 0 ? timely : choices,
    ({ proposal: { cost } }) =>
      Math.max(cost.disk / context.disk, cost.memory / context.memory),
  );
}

function withRequest(context: PlanContext, changes: PlanRequest): PlanContext {
  return { ...context, request: { ...context.request, ...changes } };
}

/** The deepest job that fits and ends soon, as advice. */
async function suggestDepth(context: PlanContext): Promise<string> {
  let advice = "allow more --memory, or choose a --dir with more room";
  let shallow = 0;
  const { depth: asked = context.growth.diameter + 1, store } = context.request;
  // Without the --store that was given, even the depth that was asked may fit.
  let deep = store === undefined ? asked : asked + 1;
  const condition = store === undefined ? "" : "with no --store, ";
  while (deep - shallow > 1) {
    const depth = Math.floor((shallow + deep) / 2);
    const trial = withRequest(context, { depth, store: undefined });
    const choice = await bestChoice(trial);
    const cost = typeof choice === "string" ? null : choice.proposal.cost;
    if (
      !cost || shortfall(cost, trial) || cost.seconds > LONGEST_SUGGESTED_JOB
    ) {
      deep = depth;
      continue;
    }
    shallow = depth;
    advice = `${condition}--depth ${depth} needs ` +
      `${formatBytes(cost.disk)} of disk, ` +
      `${formatBytes(cost.memory)} of memory and about ` +
      `${formatDuration(cost.seconds)} of CPU time`;
  }
  return advice;
}

/** The best choice, whether or not it fits this machine. */
export async function chooseEngine(context: PlanContext): Promise<Choice> {
  const choice = await bestChoice(context);
  if (typeof choice !== "string") return choice;
  const { request, problem } = context;
  const anyEngine = {
    engine: "auto",
    letters: undefined,
    write: false,
  } as const;
  const other = enginesFor(request).length === 1 &&
    await bestChoice(withRequest(context, anyEngine));
  const advice = other && typeof other !== "string"
    ? `; --engine ${other.engine} applies`
    : "";
  throw new InputError(
    `Cannot count "${problem.puzzle.name}" with ${choice}${advice}`,
  );
}

/** Why a choice cannot run here, and what could; null if it can. */
export async function refusal(
  context: PlanContext,
  { engine, proposal: { cost } }: Choice,
): Promise<InputError | null> {
  const needs = shortfall(cost, context);
  if (!needs) return null;
  const { request: { depth }, problem, growth } = context;
  const extent = depth === undefined ? "in full" : `through depth ${depth}`;
  // Without the order, the sizes rest on a bound that may be far too great.
  const verb = growth.isBound ? "may need" : "needs";
  const lacksRoom = cost.disk > context.disk || cost.memory > context.memory;
  const time = lacksRoom
    ? `, in about ${formatDuration(cost.seconds)} of CPU time`
    : "";
  return new InputError(
    `Cannot count "${problem.puzzle.name}" ${extent}: this ${verb} ${needs} ` +
      `(by the ${engine} engine${time}); ` +
      await suggestDepth(context),
  );
}

/** Whether a saved plan answers a request, so that its results are kept. */
export async function honours(
  plan: Plan,
  request: PlanRequest,
): Promise<boolean> {
  const engine = await engineOf(plan);
  const engines = enginesFor(request);
  return (engines.length > 1 || engines[0] === plan.engine) &&
    (!request.write || registrationOf(plan).savesLayers) &&
    (request.sample === undefined) === (plan.sample === undefined) &&
    (request.depth ?? null) === plan.depth &&
    (request.store ?? plan.store) === plan.store &&
    (request.symmetry ?? true) === plan.symmetry &&
    (request.classes ?? false) === plan.classes &&
    (engine.honours?.(plan.work, request) ?? true);
}
