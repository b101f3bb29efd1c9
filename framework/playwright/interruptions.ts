const TIME_TO_WIND_DOWN = 6000;

export interface Ending {
  /** The run was interrupted. */
  hurry(): void;
  /** Does the work of the global teardown, where Playwright will not run that. It must not reject. */
  finish(): Promise<void>;
}

/**
 * Playwright runs global teardown after Ctrl-C, but not after SIGTERM or a global timeout. This covers all three, in
 * the runner's process, until the function that it returns is called.
 */
export function finishWhenInterrupted(globalTimeout: number, ending: Ending): () => void {
  const undo = [onSigint(ending), onSigterm(ending), ...(globalTimeout ? [onTimeout(globalTimeout, ending)] : [])];
  return () => undo.forEach((each) => each());
}

function onSigint({ hurry }: Ending): () => void {
  const listener = (): void => {
    hurry();
    // Between the runs of watch mode nobody else is listening, and a listener must not make Ctrl-C harmless.
    if (process.listenerCount('SIGINT') === 0) process.kill(process.pid, 'SIGINT');
  };
  process.prependOnceListener('SIGINT', listener);
  return () => process.off('SIGINT', listener);
}

/** SIGTERM winds the run down as Ctrl-C does, so that workers stop first. The process still dies of SIGTERM. */
function onSigterm({ hurry, finish }: Ending): () => void {
  const die = (): void => void process.kill(process.pid, 'SIGTERM');
  const listener = (): void => {
    hurry();
    setTimeout(die, TIME_TO_WIND_DOWN).unref();
    process.once('exit', die);
    const playwrightIsListening = process.listenerCount('SIGINT') > 1;
    if (playwrightIsListening) process.emit('SIGINT');
    else void finish().then(die);
  };
  process.once('SIGTERM', listener);
  return () => process.off('SIGTERM', listener);
}

/** Past the global timeout Playwright skips every teardown and calls `process.exit`, as its very last act. */
function onTimeout(globalTimeout: number, { hurry, finish }: Ending): () => void {
  const { exit } = process;
  const exitLater = (code?: number | string | null): void => {
    if (performance.now() < globalTimeout) exit(code);
    hurry();
    void finish().then(() => exit(code));
  };
  process.exit = exitLater as typeof exit;
  return () => {
    if (process.exit === exitLater) process.exit = exit;
  };
}
