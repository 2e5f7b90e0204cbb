/**
 * The launcher loads this before the program. It cannot pass SIGKILL on, and a
 * run that outlived it would go on unseen for days.
 */
const CHECK_MILLISECONDS = 500;
const KILLED_STATUS = 137;

const launcher = Deno.ppid;
const timer = setInterval(() => {
  if (Deno.ppid !== launcher) Deno.exit(KILLED_STATUS);
}, CHECK_MILLISECONDS);
Deno.unrefTimer(timer);
