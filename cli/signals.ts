/** Turns Ctrl-C and its kin into an AbortSignal, so that a run can end its processes and still write its reports. */

const INTERRUPTED = 130;

/** The signal's reason is the name of what came, such as `SIGINT`. A third one ends the program at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let received = 0;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      // npm passes on the Ctrl-C that its child has had already, so two may be only one.
      if (++received > 2) process.exit(INTERRUPTED);
      controller.abort(name);
    });
  }
  return controller.signal;
}
