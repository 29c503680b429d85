/** Whoever started a run: what they hear of it, and whether it is printed for them. */
import { printableLine } from '../../reporters/text';
import type { RunEvent } from '../../runner/model/run';
import { StandardStream } from '../../reporters/standard-stream';

export interface Audience {
  /** Hears the run as it goes. */
  onEvent?(event: RunEvent): void;
  /** Print as the command line does: notices on standard error, and `pretty` unless another reporter takes its place. */
  print?: boolean;
}

export function tell({ onEvent, print }: Audience, ...messages: string[]): void {
  for (const message of messages) {
    onEvent?.({ type: 'notice', message });
    if (print) new StandardStream('stderr').write(`tcl-test: ${printableLine(message)}\n`);
  }
}
