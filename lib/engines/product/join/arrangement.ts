/** Fits a block join's threads and keys to the memory. */
import { cheapest, clamp, range, sum } from "../../../base/arrays.ts";
import {
  type KernelKind,
  PROCESS_BYTES,
  WORKER_BYTES,
} from "../../../base/stage.ts";
import {
  allProducts,
  bytesPerKey,
  cosetProducts,
  factorBytes,
  heldRows,
  type JoinJob,
  walkTime,
} from "./cost.ts";
import { type CounterSettings, FILL } from "./counter.ts";
import { RowLayers } from "./factors/row_layers.ts";
import {
  bytesOfKeys,
  keysWithin,
  MAX_KEY_BYTES,
  RESERVED_BYTES,
} from "./kernels/key_store.ts";

export interface Arrangement extends CounterSettings {
  threads: number;
  /** The peak for the whole process. */
  memory: number;
}

const LEAST_KEYS = 2 ** 16;

/** Keys fill whatever they are given, and the runtime's own needs vary a little. */
const FILLED_SHARE = 0.95;

const PORTABLE_KEY_BYTES = 400;

/** The pairs of one τ are listed together, and are keys before the room is checked. */
const BYTES_PER_ROW_MET = 40;

/** Cosets near Start hold many times the usual number of products. */
const HEAVY_FACTOR = 16;
const HEAVY_KEYS = 2 ** 24;

/** A walk gains nothing by more keys, unless one coset has them, with room to spare. */
export const AMPLE_KEYS = 2 ** 28;
const UNEVENNESS = 1.5;

/**
 * The most threads that fit, and room for their keys. It may still exceed the memory.
 *
 * @param together The most cosets that are worth counting in one walk.
 */
export function arrange(
  job: JoinJob,
  limits: { threads: number; memory: number; kernel: KernelKind },
  together: number,
): Arrangement {
  const { rows, states } = job;
  const { kernel } = limits;
  const products = cosetProducts(job);
  const tables = states * (100 + 2 * job.mask.colours.flat().length);
  const searched = heldRows(job) + (job.hasOwnTaus ? sum(job.taus) : 0);
  const shared = PROCESS_BYTES + tables + factorBytes(job) + 4 * searched;
  const searching = searched * RowLayers.bytesPerRow(rows);
  const perWorker = WORKER_BYTES + RESERVED_BYTES +
    BYTES_PER_ROW_MET * job.sigmas.at(-1)! / states;
  const perKey = kernel === "simd" ? bytesPerKey(job) : PORTABLE_KEY_BYTES;
  const wanted = Math.min(
    MAX_KEY_BYTES / perKey,
    Math.max(
      clamp(
        products * Math.max(HEAVY_FACTOR, together / FILL),
        HEAVY_KEYS,
        AMPLE_KEYS,
      ),
      UNEVENNESS * products / FILL,
    ),
  );
  const arrangements = range(limits.threads).map((less): Arrangement => {
    const threads = limits.threads - less;
    const spare = (FILLED_SHARE * limits.memory - shared) / threads - perWorker;
    const useful = Math.min(wanted, 2 * allProducts(job));
    const capacity = Math.floor(
      clamp(keysWithin(spare, perKey) - 1, LEAST_KEYS, useful),
    );
    const memory = Math.floor(
      shared +
        Math.max(
          searching,
          threads * (perWorker + bytesOfKeys(capacity, perKey)),
        ),
    );
    return { kernel, capacity, products, threads, memory };
  });
  const wallTime = (way: Arrangement): number =>
    way.memory > limits.memory
      ? Infinity
      : walkTime(job, way, together) / way.threads;
  return cheapest(arrangements.reverse(), wallTime);
}
