/** `--api-probe`: learns options in a scratch process, with `agent/options/probe.tcl`. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AGENT } from '../locations';
import { toTcl } from '../syntax/words';
import type { Accepted, AcceptedOption } from './accepted';
import { PLAIN_READING } from './declaration';
import { choicesIn, optionsIn } from './messages';

const SCRIPT = join(AGENT, 'options', 'probe.tcl');
const TIME_LIMIT_MS = 10_000;

export interface ProbeRequest {
  tclsh: string[];
  /** Files to source: the first always, the others until the commands exist. */
  setup: string[];
  sources: string[];
  /** The asking interpreter's `auto_path`, `info loaded` and packages, as Tcl lists. */
  loaded: string[];
}

/** The findings of one process, as fields, by command. A command that was begun has an entry. */
function runProbe({ tclsh, ...request }: ProbeRequest, commands: string[]): Map<string, string[][]> {
  const folder = mkdtempSync(join(tmpdir(), 'tcl-test-probe-'));
  try {
    mkdirSync(join(folder, 'work'));
    writeFileSync(join(folder, 'request'), toTcl({ ...request, commands }));
    writeFileSync(join(folder, 'findings'), '');
    const [program = 'tclsh', ...args] = tclsh;
    spawnSync(program, [...args, SCRIPT], {
      cwd: join(folder, 'work'),
      env: { ...process.env, TCL_TEST_PROBE: folder },
      stdio: 'ignore',
      timeout: TIME_LIMIT_MS,
      killSignal: 'SIGKILL',
    });
    const findings = new Map<string, string[][]>();
    for (const line of readFileSync(join(folder, 'findings'), 'utf8').split('\n').slice(0, -1)) {
      const [command = '', ...fields] = line.split('\t');
      findings.set(command, [...(findings.get(command) ?? []), fields]);
    }
    return findings;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function accepted(findings: string[][]): Accepted | undefined {
  const [, leading, after, list = ''] = findings.find(([kind]) => kind === 'options') ?? [];
  const offered = optionsIn(list);
  if (offered.length === 0 || findings.at(-1)?.[0] !== 'done') return undefined;
  const options = offered
    .filter((name) => name !== '--')
    .map((name): AcceptedOption => {
      const complaint = findings.find(([kind, option]) => kind === 'takes' && option === name)?.[2];
      const values = choicesIn(complaint ?? '');
      const option = { name, aliases: [], takes: complaint === undefined ? 0 : 1, idiom: 'probe', line: 0 };
      // A command that has room for only one option refuses the question for its length.
      if (findings.some(([kind, which]) => kind === 'unsure' && which === name))
        return { ...option, takes: 1, valueOptional: true };
      return values.length > 1 ? { ...option, values } : option;
    });
  // Where options come in pairs, the word after the wrong one stood for its value.
  const trailing =
    Number(after) - (options.every(({ takes, valueOptional }) => takes > 0 && !valueOptional) ? 1 : 0);
  const reading = {
    ...PLAIN_READING,
    leading: Number(leading),
    trailing: Math.max(trailing, 0),
    endMarker: offered.includes('--'),
    abbreviations: findings.some(([kind]) => kind === 'abbreviations'),
  };
  return { options, exclusive: [], reading, complete: true };
}

/** What each command accepts, for those that tell. One that ends or hangs the process costs the others nothing. */
export function probe(request: ProbeRequest, commands: string[]): Map<string, Accepted> {
  const learned = new Map<string, Accepted>();
  let left = commands;
  while (left.length > 0) {
    const findings = runProbe(request, left);
    for (const [command, lines] of findings) {
      const result = accepted(lines);
      if (result) learned.set(command, result);
    }
    const rest = left.filter((command) => !findings.has(command));
    left = rest.length < left.length ? rest : [];
  }
  return learned;
}
