/** Pairs the entries and exits that `interp/agent/tracelog/tracelog.tcl` sends, on a stack for each lane. */
import type { AgentEvent, MessageOf } from '../../../interp/protocol';
import type { Activation, Lane, Outcome, TraceEvent } from '../../model/trace';
import { TracePlaces } from './trace-places';

const CODES = ['ok', 'error', 'return', 'break', 'continue'] as const;
const LOST: Outcome = { how: 'lost', result: '' };

/** An error on its way out, with the calls that it has ended so far, outermost first. */
interface Unwinding {
  message: string;
  ended: Activation[];
}

interface Frame {
  activation: Activation;
  /** Tcl's count of running commands. In a coroutine it changes with each caller. */
  depth: number;
  /** The clock, less the time spent on logging. */
  began: number;
  /** An ensemble or an import steps a second time within one command. */
  isEcho: boolean;
  unwinding?: Unwinding;
}

interface Stack {
  lane: Lane;
  frames: Frame[];
  isCoroutine: boolean;
  unwinding?: Unwinding;
}

export class TraceStacks {
  /** Of the last event. */
  time = 0;
  private origin?: number;
  private firstPid?: number;
  private readonly stacks = new Map<string, Stack>();
  /** What to call each interpreter other than a process's first. */
  private readonly labels = new Map<string, string>();
  private readonly children = new Set<string>();
  private readonly made = { thread: 1, interp: 1 };
  private readonly places = new TracePlaces();

  constructor(private readonly emit: (event: TraceEvent) => void) {}

  accept(event: AgentEvent): void {
    const { type, pid, interp } = event;
    this.firstPid ??= pid;
    if (type === 'adopted') this.children.add(`${pid} ${interp}`);
    if (type !== 'trace-enter' && type !== 'trace-leave') return;
    this.origin ??= event.clock;
    this.time = event.clock - this.origin;
    const stack = this.stackOf(event, event.coroutine);
    if (type === 'trace-enter') this.enter(stack, event);
    else this.leave(stack, event);
  }

  /** The calls that have not returned. With the stack of an error, also those that this error has ended. */
  open(errorStack?: string): Activation[] {
    return [...this.stacks.values()]
      .sort((a, b) => a.lane.id - b.lane.id)
      .flatMap(({ frames, unwinding, lane }) => {
        const isFatal =
          lane.id === 1 && unwinding && errorStack?.startsWith(unwinding.message.replace(/…$/, ''));
        return isFatal
          ? unwinding.ended
          : frames.filter(({ isEcho }) => !isEcho).map(({ activation }) => activation);
      });
  }

  private stackOf({ pid, interp }: AgentEvent, coroutine: string): Stack {
    const key = `${pid} ${interp} ${coroutine}`;
    let stack = this.stacks.get(key);
    if (!stack) {
      const label = [
        pid !== this.firstPid && `process ${pid}`,
        interp !== 'main' && this.labelOf(`${pid} ${interp}`),
        coroutine && `coroutine ${coroutine}`,
      ]
        .filter(Boolean)
        .join(', ');
      stack = {
        lane: { id: label ? this.stacks.size + 2 : 1, pid, label },
        frames: [],
        isCoroutine: coroutine !== '',
      };
      this.stacks.set(key, stack);
    }
    return stack;
  }

  private labelOf(key: string): string {
    const kind = this.children.has(key) ? 'interp' : 'thread';
    const label = this.labels.get(key) ?? `${kind} ${++this.made[kind]}`;
    this.labels.set(key, label);
    return label;
  }

  private enter(
    stack: Stack,
    { kind, name, depth, clock, overhead, file, line = 0, written, values }: MessageOf<'trace-enter'>,
  ): void {
    const { frames, lane } = stack;
    const place = this.places.of(file, line, written);
    const isOver = ({ activation, depth: own }: Frame): boolean =>
      own > depth ||
      (own === depth && (activation.kind === 'call' || (kind === 'step' && activation.place !== place)));
    while (!stack.isCoroutine && frames.length > 0 && isOver(frames.at(-1) as Frame)) this.pop(stack, LOST);
    const outer = frames.at(-1);
    const isEcho =
      kind === 'step' &&
      outer?.activation.kind === 'step' &&
      outer.depth === depth &&
      (name.startsWith('::tcl::') || name === outer.activation.name);
    const activation: Activation = {
      kind,
      lane,
      name,
      nesting: outer ? outer.activation.nesting + (isEcho ? 0 : 1) : 0,
      arguments: values.map(({ name, value }) => [name, value]),
      written,
      place,
    };
    frames.push({ activation, depth, began: clock - overhead, isEcho });
    if (!isEcho) this.emit({ type: 'entered', time: this.time, activation });
  }

  private leave(
    stack: Stack,
    { kind, name, depth, clock, overhead, code, result = '' }: MessageOf<'trace-leave'>,
  ): void {
    const { frames } = stack;
    const frame = frames.findLast(
      ({ activation, depth: own }) =>
        activation.kind === kind && activation.name === name && (stack.isCoroutine || own <= depth),
    );
    if (!frame) return;
    while (frames.at(-1) !== frame) this.pop(stack, LOST);
    const how =
      code === 'tailcall' || code === 'lost' ? code : (CODES[Number(code)] ?? (`code ${code}` as const));
    this.pop(stack, { how, result, microseconds: Math.max(0, clock - overhead - frame.began) });
    if (how !== 'error') return;
    const within = frame.unwinding?.message === result ? frame.unwinding.ended : [];
    (frames.at(-1) ?? stack).unwinding = {
      message: result,
      ended: frame.isEcho ? within : [frame.activation, ...within],
    };
  }

  private pop({ frames }: Stack, outcome: Outcome): void {
    const { activation, isEcho } = frames.pop() as Frame;
    if (!isEcho) this.emit({ type: 'left', time: this.time, activation, outcome });
  }
}
