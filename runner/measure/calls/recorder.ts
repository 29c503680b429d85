/** `--record calls`: gives each measured body a prologue, and makes a graph of what `interp/agent/calls/calls.tcl` counts. */
import { realpathSync } from 'node:fs';
import { tclPath } from '../../../interp/locations';
import type { MessageOf } from '../../../interp/protocol';
import { qualify } from '../../../interp/outline/names';
import { OutlinedFiles } from '../sources/outlined-files';
import type { CallEdge } from '../../model/recordings';
import { statOf } from '../../files/paths';
import type { Recorder, Source } from '../recorder';
import type { Settings } from '../../config/settings';
import { isComputed, nameOf, originOf, type Body, type Origin, type Step } from './callers';
import { followedFiles } from '../sources/followed';
import { mergeCalls } from './merge';

type UsedSettings = Pick<
  Settings,
  'api' | 'coverage' | 'engine' | 'exclude' | 'include' | 'lib' | 'root' | 'setup' | 'shapes'
>;

export async function createCallsRecorder(settings: UsedSettings): Promise<Recorder> {
  const followed = await followedFiles(settings);
  const library = new OutlinedFiles(settings);
  const sources = new Map<string, Source | undefined>();
  /** By the number in their prologues. */
  const bodies: Body[] = [];
  const kept: CallEdge[][] = [];

  function sourceOf(file: string): Source | undefined {
    if (file && !sources.has(file)) {
      const absolute = statOf(file) && realpathSync(file);
      const opened =
        absolute &&
        (sources.get(absolute) ??
          library.open({ absolute, encoding: 'utf-8', namespace: '::', shadows: [] }));
      sources.set(file, opened || undefined);
    }
    return sources.get(file);
  }

  const bodyOf = (key: string): Body | undefined =>
    key.startsWith('::') ? { name: key } : key ? bodies[Number(key)] : undefined;

  const stepsOf = ({ steps }: MessageOf<'call-route'>): Step[] =>
    steps.map(({ type, file, line = 0, body, isOwn = false, command }) => ({
      type,
      source: sourceOf(file),
      line,
      body: bodyOf(body),
      isOwn,
      command,
    }));

  return {
    module: 'calls',
    setting: {
      folders: followed.folders.map(tclPath),
      patterns: settings.api.map((pattern) => qualify('::', pattern.trim())),
    },

    describe(source) {
      sources.set(tclPath(source.absolute), source);
      return undefined;
    },

    prologue(source, proc) {
      // The agent traces such a proc instead, under the name that it turns out to have.
      if (proc.system === 'proc' && isComputed(proc)) return undefined;
      return `::tcl::_test::calls::Called ${bodies.push({ name: nameOf(source, proc), place: { source, proc } }) - 1}`;
    },

    answer: (question) => (question.type === 'calls-follows' ? followed.has(question.path) : undefined),

    begin(testPath) {
      /** Each interpreter numbers its own routes. */
      const origins = new Map<string, Origin>();
      const counts = new Map<Origin, Map<string, number>>();
      return {
        accept(event) {
          const sender = `${event.pid} ${event.interp}`;
          if (event.type === 'call-route')
            origins.set(`${sender} ${event.route}`, originOf(stepsOf(event), testPath));
          if (event.type !== 'calls') return;
          for (const count of event.counts) {
            const origin = origins.get(`${sender} ${count.route}`);
            const callee = bodyOf(count.callee)?.name;
            if (!origin || callee === undefined) continue;
            const callees = counts.get(origin) ?? new Map<string, number>();
            counts.set(origin, callees.set(callee, (callees.get(callee) ?? 0) + count.calls));
          }
        },
        keep() {
          const edges = [...counts].flatMap(([{ caller, site }, callees]) =>
            Array.from(callees, ([callee, calls]) => ({
              caller,
              callee,
              calls,
              sites: site ? [{ ...site, calls }] : [],
            })),
          );
          kept.push(mergeCalls([{ edges }]).edges);
        },
      };
    },

    finish(run) {
      run.calls = mergeCalls(kept.map((edges) => ({ edges })));
      if (bodies.length === 0 && (!settings.coverage || settings.engine !== 'probe'))
        run.warnings.push(
          'The call graph has procs only. Methods and lambdas are seen through the probe engine, which this run did not use.',
        );
    },
  };
}
