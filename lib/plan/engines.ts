import type { Engine } from "../store/plan.ts";
import type { EnginePlanner } from "./engine.ts";
import { layersEngine } from "./layers_engine.ts";

/** Loaded on demand, so that a small job starts at once. */
export const PLANNERS: Partial<Record<Engine, () => Promise<EnginePlanner>>> = {
  layers: () => Promise.resolve(layersEngine),
};

/** The others trade speed for memory, so they run only when they are named. */
export const AUTOMATIC: readonly Engine[] = ["layers", "product", "sweep"];
