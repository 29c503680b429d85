/** The keys of watch mode. There are none unless a person is at a terminal. */
import type { Watcher } from '../api';

type Order = Parameters<Watcher['obey']>[0];

const ORDERS: Record<string, Order> = {
  '\r': 'all',
  '\n': 'all',
  a: 'all',
  f: 'failed',
  q: 'quit',
  '\x04': 'quit',
};

export const KEY_HELP = process.stdin.isTTY
  ? 'Press a to run all, f for the failed, q to quit.'
  : 'Ctrl-C ends it.';

/** Stops the whole job, npm too if it started us, and leaves the shell a terminal that it can use. */
function suspend(): void {
  process.stdin.setRawMode(false);
  process.kill(0, 'SIGTSTP');
  process.stdin.setRawMode(true);
}

/** Returns what gives the terminal back. */
export function listenForKeys(obey: (order: Order) => void): () => void {
  const { stdin } = process;
  if (!stdin.isTTY) return () => undefined;
  const hear = (keys: Buffer): void => {
    const key = keys.toString();
    // In raw mode, Ctrl-C and Ctrl-Z no longer send their signals.
    if (key === '\x03') process.emit('SIGINT', 'SIGINT');
    else if (key === '\x1a' && process.platform !== 'win32') suspend();
    else if (Object.hasOwn(ORDERS, key)) obey(ORDERS[key] as Order);
  };
  stdin.setRawMode(true).on('data', hear);
  return () => void stdin.off('data', hear).setRawMode(false).pause();
}
