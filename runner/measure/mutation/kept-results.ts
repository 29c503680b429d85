/** The verdicts of earlier runs, each with a fingerprint of all that it rests on. */
import { readFileSync } from 'node:fs';
import { basename, extname, join, posix } from 'node:path';
import * as v from 'valibot';
import { OWN_TCL } from '../../../interp/locations';
import { Lines } from '../../../interp/syntax/lines';
import { orUndefined, parseScript } from '../../../interp/syntax/parse';
import { isByProduct } from '../../choose/by-products';
import { writeAtomically } from '../../files/atomic-write';
import { digestOf, FileDigests } from '../../files/digests';
import { isDetected, type Verdict } from '../../model/mutation';
import { sortedRecord } from '../../model/order';
import type { TestRef } from '../../model/run';
import { UserError } from '../../model/user-error';
import { running } from '../../saved/provenance';
import { verdict } from '../../saved/schema/mutation';
import type { Candidate } from './catalog';
import type { Snapshot } from './snapshot';
import type { TestFile } from './test-file';

const FILE = '.tcl-test-mutants.json';

/** Files that tests seldom read. One of these counts only if it is among the tests, or some Tcl names it. */
const PROSE = /^(README|LICEN[CS]E|CHANGE|NEWS|\.git)|\.(md|rst|adoc|txt|log|man|n|html|png|svg|pdf|ya?ml)$/i;

const schema = v.record(
  v.string(),
  v.object({ ...verdict.entries, path: v.string(), fingerprint: v.string() }),
);

type Kept = v.InferOutput<typeof schema>[string];

/** They only save time, so a file that is missing or damaged is as good as an empty one. */
function read(out: string): Map<string, Kept> {
  try {
    return new Map(Object.entries(v.parse(schema, JSON.parse(readFileSync(join(out, FILE), 'utf8')))));
  } catch {
    return new Map();
  }
}

export class KeptResults {
  private readonly kept: Map<string, Kept>;
  private readonly digests: FileDigests;
  /** The fingerprint of what bears on every verdict: the settings, and the files that are neither tests nor loaded. */
  private readonly surroundings: string;
  private readonly ofTests = new Map<string, string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly files: TestFile[],
    suite: string[],
  ) {
    const { settings, entries } = snapshot;
    this.kept = read(settings.out);
    this.digests = new FileDigests(snapshot.root);
    const tcl = new Set([...suite, ...files.flatMap(({ baseline }) => baseline.loaded)]);
    const code = [...tcl].map((path) => snapshot.read(path)?.toString('latin1')).join('\n');
    const folders = [...new Set(suite.map((path) => posix.dirname(path)))];
    const mayBeRead = (path: string): boolean =>
      !PROSE.test(basename(path)) ||
      folders.some((folder) =>
        folder === '.'
          ? !path.includes('/') && code.includes(`*${extname(path)}`)
          : path.startsWith(`${folder}/`),
      ) ||
      code.includes(basename(path));
    const data = [...entries].filter(
      ([path, { kind }]) =>
        kind !== 'folder' && !tcl.has(path) && mayBeRead(path) && !isByProduct(settings, path),
    );
    const { version } = JSON.parse(readFileSync(join(OWN_TCL, '..', 'package.json'), 'utf8')) as {
      version: string;
    };
    this.surroundings = digestOf([
      version,
      settings.tclsh,
      settings.rerunFlags,
      running(settings),
      settings.setup.map((path) => this.digests.of(path)),
      data.map(([path, entry]) => [path, entry.kind === 'link' ? entry.target : this.digests.of(path)]),
    ]);
  }

  lastKiller({ mutant }: Candidate): TestRef | undefined {
    return this.kept.get(mutant.id)?.killedBy;
  }

  /** An earlier verdict, if nothing has outdated it. */
  verdictOf(candidate: Candidate): Verdict | undefined {
    const kept = this.kept.get(candidate.mutant.id);
    if (!kept || kept.fingerprint !== this.fingerprint(candidate, kept)) return undefined;
    const { status, killedBy, reason } = kept;
    return { status, killedBy, reason };
  }

  /** `ran` have new verdicts, and `all` are the mutants that the measured files have now. */
  save(ran: Candidate[], all: Candidate[]): void {
    const paths = new Set(all.map(({ file }) => file.source.path));
    const ids = new Set(all.map(({ mutant }) => mutant.id));
    for (const [id, { path }] of this.kept)
      if (paths.has(path) ? !ids.has(id) : !this.snapshot.entries.has(path)) this.kept.delete(id);
    for (const candidate of ran) {
      const { id, status, killedBy, reason } = candidate.mutant;
      const fingerprint = this.fingerprint(candidate, candidate.mutant);
      if (status !== 'Pending')
        this.kept.set(id, { status, killedBy, reason, path: candidate.file.source.path, fingerprint });
    }
    try {
      writeAtomically(join(this.snapshot.settings.out, FILE), JSON.stringify(sortedRecord(this.kept)));
    } catch (error) {
      // The reports that go to the same folder will say what is wrong with it.
      if (!(error instanceof UserError)) throw error;
    }
  }

  /** A kill rests on the test file that made it, and any other verdict on every file that may be affected. */
  private fingerprint(candidate: Candidate, found: Verdict): string {
    const { killedBy } = found;
    const files = this.files.filter(
      (file) => file.affected(candidate).size > 0 && (!isDetected(found) || file.path === killedBy?.path),
    );
    return digestOf([
      this.surroundings,
      this.digests.of(candidate.file.source.path),
      files.map((file) => [
        this.ofTest(file, killedBy?.name),
        killedBy ? file.flaky.has(killedBy.name) : [...file.flaky].sort(),
      ]),
    ]);
  }

  /** The file up to the end of one test, or all of it, and what it loads. So a test added below outdates no kill. */
  private ofTest({ path, baseline }: TestFile, name: string | undefined): string {
    const key = JSON.stringify([path, name]);
    const known = this.ofTests.get(key);
    if (known) return known;
    const text = this.snapshot.read(path)?.toString('utf8') ?? '';
    const at = baseline.tests.findLastIndex((test) => test.name === name);
    const { line, file } = baseline.tests[at] ?? {};
    const lines = new Lines(text);
    const command =
      line && !file
        ? orUndefined(() => parseScript(text))?.findLast(({ start }) => lines.line(start) <= line)
        : undefined;
    const isTheTest = command?.words.slice(1, 2).some(({ start, end }) => text.slice(start, end) === name);
    const digest = digestOf([
      path,
      text.slice(0, isTheTest ? command?.end : undefined),
      baseline.tests.slice(0, isTheTest ? at + 1 : undefined).map(({ status }) => status),
      baseline.loaded.filter((loaded) => loaded !== path).map((loaded) => [loaded, this.digests.of(loaded)]),
    ]);
    this.ofTests.set(key, digest);
    return digest;
  }
}
