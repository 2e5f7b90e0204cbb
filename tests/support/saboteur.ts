/**
 * Loaded before the program and before each worker, to cause one fault at a
 * chosen moment. Its orders are the JSON in its URL's query:
 *
 * - `{ step, signal }`: at that step of writing files, the process signals
 *   itself. A write is a step, of which half gets done; so is a rename.
 * - `{ step, code }`: from that step on, each fails with that error code.
 * - `{ task, death }`: each worker dies in that way on getting that task.
 */
const orders = JSON.parse(
  decodeURIComponent(new URL(import.meta.url).search.slice(1)),
);

let steps = 0;

function step(halfDone = () => {}) {
  const at = steps++;
  if (orders.code && at >= orders.step) {
    throw Object.assign(new Error(orders.code), { code: orders.code });
  }
  if (at !== orders.step) return;
  if (orders.signal === "SIGKILL") halfDone();
  Deno.kill(Deno.pid, orders.signal);
}

const { writeSync } = Deno.FsFile.prototype;
Deno.FsFile.prototype.writeSync = function (bytes) {
  step(() => writeSync.call(this, bytes.subarray(0, bytes.length >> 1)));
  return writeSync.call(this, bytes);
};

const { renameSync } = Deno;
Deno.renameSync = (from, to) => {
  step();
  renameSync(from, to);
};

const DEATHS = {
  crash() {
    throw new Error("a planned crash");
  },
  memory() {
    new ArrayBuffer(2 ** 50);
  },
};

if (!("WorkerGlobalScope" in globalThis)) {
  // Deno preloads nothing into a worker.
  globalThis.Worker = class extends Worker {
    constructor(module, options) {
      const source = [import.meta.url, module]
        .map((url) => `import ${JSON.stringify(url)};`).join("");
      super(`data:text/javascript,${encodeURIComponent(source)}`, options);
    }
  };
} else if (orders.death) {
  // The first message is the setup.
  let task = -1;
  addEventListener("message", () => {
    if (task++ === orders.task) DEATHS[orders.death]();
  });
}
