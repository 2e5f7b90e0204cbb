/** Which of the cube's tables to use: a larger one once the work has paid for it. */
import { cheapest, clamp } from "../../base/arrays.ts";
import { PROCESS_BYTES, type StageOptions } from "../../base/stage.ts";
import { formatBytes, formatDuration } from "../../base/units.ts";
import type { PruningTable } from "./layout.ts";
import type { TableKind } from "./table_kinds.ts";
import { TableRoom } from "./table_room.ts";

const READ_BYTES_PER_SECOND = 1e9;

/** What one thread of the search keeps resident. */
const THREAD_BYTES = 12 * 2 ** 20;

/** What the sweep of a larger table leaves resident while that is packed. */
const SWEPT_BYTES = 2 ** 28;

/** A table that memory or disk rules out is mentioned once it would pay so often. */
const WORTH_MENTION = 2;

export interface TableSource {
  readonly kind: TableKind;
  isSaved(): boolean;
  freeDisk(): number;
  /** Reads the table, or builds it first. */
  open(room: TableRoom): Promise<PruningTable>;
}

/** A table, and the threads that fit beside it. */
export interface OpenTable {
  table: PruningTable;
  threads: number;
}

function secondsToOpen(source: TableSource): number {
  const { bytes, buildSeconds } = source.kind;
  return source.isSaved() ? bytes / READ_BYTES_PER_SECOND : buildSeconds;
}

function memoryFor(source: TableSource): number {
  const { bytes, twoBits } = source.kind;
  const swept = twoBits && !source.isSaved() ? SWEPT_BYTES : 0;
  return bytes + swept + PROCESS_BYTES + THREAD_BYTES;
}

function diskFor({ kind }: TableSource): number {
  return kind.bytes + kind.sweepBytes;
}

export class TableChoice {
  readonly #room = new TableRoom();
  readonly #mentioned = new Set<TableSource>();
  #current?: TableSource;

  /** @param sources From the smallest table. */
  constructor(
    private readonly sources: TableSource[],
    private readonly options: Pick<
      StageOptions,
      "threads" | "memory" | "progress"
    >,
  ) {}

  /** The table that is soonest to hand, if any fits in memory. */
  get first(): TableSource | undefined {
    const fitting = this.sources.filter((source) => this.#fits(source));
    return fitting.length > 0 ? cheapest(fitting, secondsToOpen) : undefined;
  }

  /** How many times as fast as the smallest the open table is. */
  get speed(): number {
    return this.#current?.kind.speed ?? 1;
  }

  /** The largest table that would have saved its cost over so much searching. */
  better(seconds: number): TableSource | undefined {
    return this.sources.findLast((source) => {
      const saved = seconds * (1 - this.speed / source.kind.speed);
      if (saved < source.kind.bytes / READ_BYTES_PER_SECOND) return false;
      const repayments = saved / secondsToOpen(source);
      if (repayments < 1) return false;
      const hasDisk = source.isSaved() || source.freeDisk() >= diskFor(source);
      if (hasDisk && this.#fits(source)) return true;
      if (repayments > WORTH_MENTION) this.#mention(source);
      return false;
    });
  }

  /** It overwrites the open table, which no thread may still be reading. */
  async open(source: TableSource): Promise<OpenTable> {
    const table = await source.open(this.#room);
    this.#current = source;
    const spare = this.options.memory - memoryFor(source);
    const affordable = 1 + Math.floor(spare / THREAD_BYTES);
    return { table, threads: clamp(affordable, 1, this.options.threads) };
  }

  #fits(source: TableSource): boolean {
    return memoryFor(source) <= this.options.memory;
  }

  #mention(source: TableSource): void {
    if (this.#mentioned.has(source)) return;
    this.#mentioned.add(source);
    const { speed, buildSeconds } = source.kind;
    const halfGigabytes = Math.ceil(memoryFor(source) / 2 ** 29);
    const building = source.isSaved()
      ? ""
      : `, and takes ${formatBytes(diskFor(source))} of disk and about ` +
        `${formatDuration(buildSeconds)} of CPU time to build, once`;
    this.options.progress.note(
      `A larger table would search about ${Math.round(speed / this.speed)} ` +
        `times as fast. It needs --memory ${halfGigabytes / 2}G${building}`,
    );
  }
}
