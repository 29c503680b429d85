/** Hears from `interp/agent/hosts/hosts.tcl` what a host would keep quiet about, and says it. */
import { resolve } from 'node:path';
import type { FileResult } from '../../model/run';
import { projectPath } from '../../files/paths';
import type { Recorder } from '../recorder';
import type { Settings } from '../../config/settings';
import { firstLine } from '../../verdicts/failure';
import { hasGoldenFile } from '../../verdicts/harnesses/golden';

/** What a file under Tk was last waiting for. */
interface Waiting {
  dialog?: string;
  isInEventLoop?: boolean;
}

function timeoutHint({ dialog, isInEventLoop }: Waiting): string | undefined {
  if (dialog)
    return `${dialog} was waiting for an answer. Give one with --stub ${dialog}=ANSWER or testkit::stub.`;
  if (isInEventLoop)
    return 'The file had run to its end, but left a timer or a file event. End it with cleanupTests or exit.';
  return undefined;
}

export function createHostRecorder({
  root,
  golden,
  update,
}: Pick<Settings, 'golden' | 'root' | 'update'>): Recorder {
  const warnings = new Set<string>();
  const waits = new Map<string, Waiting>();
  const explain = (file: FileResult): void => {
    const hint = file.error?.kind === 'timeout' && timeoutHint(waits.get(file.path) ?? {});
    if (hint) file.hint = hint;
  };
  return {
    module: 'hosts',
    setting: {},
    begin(testPath) {
      const notes: string[] = [];
      const waiting: Waiting = {};
      // The errors that a host prints are in the output, and a golden file says which of them are meant.
      const areErrorsCompared = !update && hasGoldenFile(resolve(root, testPath), golden);
      return {
        accept(event, test) {
          if (event.type === 'dialog') waiting.dialog = event.name;
          if (event.type === 'event-loop') waiting.isInEventLoop = true;
          if (event.type === 'agentless' && event.wasAsked) {
            notes.push(
              'Nothing was measured: the interpreter is not Tcl 8.5 or later. Its TAP and exit code give the verdicts.',
            );
          }
          if (event.type === 'came-late') {
            const script = event.path ? projectPath(root, event.path) : 'An interpreter';
            notes.push(
              `${script} was started with a TCL_LIBRARY of its own, so what it ran before it loaded tcltest or TCL_TEST_AGENT is not counted.`,
            );
          }
          if (event.type === 'swallowed' && !areErrorsCompared) {
            notes.push(
              `During ${test?.name ?? testPath}, OpenSTA passed over an error at ${projectPath(root, event.path)}:${event.line}: ${firstLine(event.message)}`,
            );
          }
        },
        keep() {
          for (const warning of notes) warnings.add(warning);
          waits.set(testPath, waiting);
        },
      };
    },
    finish(run) {
      run.files.forEach(explain);
      run.warnings.push(...[...warnings].sort());
    },
  };
}
