/**
 * A Slurm job loads this before the program, to leave its exit status behind:
 * Slurm forgets a job within minutes, and a script that execs cannot note it.
 */
const path = Deno.env.get("COSETMILL_RECEIPT");

if (path) {
  addEventListener("unload", () => {
    try {
      Deno.writeTextFileSync(path, `${Deno.exitCode}\n`);
    } catch {
      // The program has reported the full disk or the lost folder already.
    }
  });
}
