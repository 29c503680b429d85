/** Serves measured files to `interp/agent/sources/sources.tcl` as they are loaded, and in the end reports their coverage. */
import { realpathSync, writeFileSync } from 'node:fs';
import { tclPath } from '../../../interp/locations';
import type { MessageOf, Question } from '../../../interp/protocol';
import { dropWords } from '../../../interp/outline/outline';
import type { TclValue } from '../../../interp/syntax/words';
import type { Workspace } from '../../execute/workspace';
import type { SourceCoverage } from '../../model/coverage';
import { sortedRecord } from '../../model/order';
import type { Run } from '../../model/run';
import { projectPath, statOf } from '../../files/paths';
import type { Recorder, Recording } from '../recorder';
import type { Settings } from '../../config/settings';
import type { Engine } from '../coverage/engine';
import { OutlinedFiles, type OutlinedFile } from './outlined-files';
import { packLineTests } from '../coverage/line-tests';
import { mergeSources } from '../coverage/merge';
import { ProbeEngine } from '../coverage/probe';
import { selectSources, type Selection } from './selection';
import { StackNotes } from './stack-notes';
import { tabulate } from '../coverage/tabulate';

class SourceRecorder implements Recorder {
  readonly module = 'sources';
  readonly setting: TclValue;
  private readonly outlines: OutlinedFiles;
  /** What each file's interpreters are told. */
  private readonly served = new Map<OutlinedFile, TclValue>();
  private readonly stackNotes = new StackNotes();
  /** The files that ran in an attempt that counts. */
  private readonly loaded = new Set<OutlinedFile>();
  /** By file: the commands that hide core ones, and were defined only after the file had been loaded. */
  private readonly lateShadows = new Map<string, Set<string>>();
  /** Files that ran where they could not be measured. It would be untrue to count them as never loaded. */
  private readonly unmeasured = new Set<string>();
  private tooOld?: string;

  constructor(
    private readonly settings: Settings,
    private readonly workspace: Workspace,
    private readonly selection: Selection,
    private readonly engine: Engine,
    private readonly others: Recorder[],
  ) {
    this.setting = { folders: selection.folders.map(tclPath) };
    this.outlines = new OutlinedFiles(settings, (outline) => {
      for (const recorder of others) recorder.study?.(outline);
      if (engine.rewrite) dropWords(outline);
    });
  }

  parseAhead(absolute: string): void {
    if (this.selection.isMeasured(projectPath(this.settings.root, absolute)))
      this.outlines.parseAhead(absolute);
  }

  answer(question: Question): TclValue | undefined {
    if (question.type === 'source-catchers') return this.stackNotes.catchers(question.paths);
    if (question.type === 'source-quote') return this.stackNotes.original(question.quote, question.files);
    return question.type === 'source-plan' ? this.plan(question) : undefined;
  }

  private plan({ path: absolute, encoding, namespace, version, taken }: MessageOf<'source-plan'>): TclValue {
    const shadows = [...taken, ...(this.lateShadows.get(absolute) ?? [])].sort();
    if (!this.selection.isMeasured(projectPath(this.settings.root, absolute))) return {};
    if (parseFloat(version) < 8.6) this.tooOld = version;
    const file =
      this.tooOld === version ? undefined : this.outlines.open({ absolute, encoding, namespace, shadows });
    return file ? this.serve(file) : {};
  }

  begin(): Recording {
    const loaded: OutlinedFile[] = [];
    const warnings: [absolute: string, warning: string][] = [];
    let needsRerun = false;
    return {
      accept: (event) => {
        const warn = (path: string, rest: string): unknown =>
          warnings.push([path, `${projectPath(this.settings.root, path)} ${rest}`]);
        if (event.type === 'measuring') loaded.push(this.outlines.byId[event.id] as OutlinedFile);
        else if (event.type === 'unmeasured') {
          this.unmeasured.add(event.path);
          warn(event.path, `was not measured where ${event.where}.`);
        } else if (event.type === 'shadowed') {
          this.lateShadows.set(
            event.path,
            (this.lateShadows.get(event.path) ?? new Set<string>()).add(event.command),
          );
          needsRerun = true;
          warn(
            event.path,
            `was measured before ${event.command} was defined, which hides a core command. If the file gives it data in braces, add the file to --exclude.`,
          );
        }
      },
      needsRerun: () => needsRerun,
      keep: () => {
        for (const file of loaded) this.loaded.add(file);
        for (const warning of warnings) this.outlines.warn(...warning);
      },
    };
  }

  finish(run: Run): void {
    const { settings, outlines } = this;
    if (this.tooOld)
      return void run.warnings.push(
        `Coverage was not measured: it needs Tcl 8.6 or later, and this is Tcl ${this.tooOld}.`,
      );
    const files = new Map<string, SourceCoverage>();
    // What a test wrote, sourced and deleted is no part of the project.
    for (const file of [...this.loaded, ...this.neverLoaded(run)]
      .filter(({ absolute }) => statOf(absolute))
      .sort((a, b) => a.id - b.id)) {
      const { path, absolute } = file;
      const { coverage, uncounted } = tabulate(file, this.engine.counts(file));
      const before = files.get(path);
      if (before && before.text !== coverage.text)
        outlines.warn(absolute, `${path} changed during the run. Only its last content is reported.`);
      const merged = before?.text === coverage.text ? mergeSources(before, coverage) : coverage;
      const lineTests = packLineTests(this.engine.lineTests?.(file) ?? new Map());
      files.set(path, lineTests ? { ...merged, lineTests } : merged);
      if (uncounted.length === 0) continue;
      const lines = `${uncounted.slice(0, 5).join(', ')}${uncounted.length > 5 ? ` and ${uncounted.length - 5} more` : ''}`;
      outlines.warn(
        absolute,
        `${path}: the ${settings.engine} engine cannot count all that is on line ${lines}, and leaves that out of the totals.`,
      );
    }
    run.coverage = { engine: settings.engine, files: sortedRecord(files), partial: [] };
    run.warnings.push(
      ...[...outlines.warnings]
        .flatMap(([absolute, warnings]) => (statOf(absolute) ? [...warnings] : []))
        .sort(),
    );
  }

  private neverLoaded(run: Run): OutlinedFile[] {
    const { include } = this.settings;
    const included = new Set(this.selection.included().map((path) => realpathSync(path)));
    if (include.length > 0 && included.size + this.loaded.size === 0)
      run.warnings.push(`No source file matches --include ${include.join(' ')}.`);
    for (const { absolute } of this.loaded) included.delete(absolute);
    for (const absolute of this.unmeasured) included.delete(absolute);
    return [...included].flatMap((absolute) => {
      const file = this.outlines.open({ absolute, encoding: 'utf-8', namespace: '::', shadows: [] });
      if (file && !this.served.has(file)) for (const recorder of this.others) recorder.describe?.(file);
      return file ?? [];
    });
  }

  private serve(file: OutlinedFile): TclValue {
    const known = this.served.get(file);
    if (known) return known;
    const notes = Object.fromEntries(
      [this.engine, ...this.others].map((recorder) => [recorder.module, recorder.describe?.(file)]),
    );
    const rewritten = this.engine.rewrite?.(file, (proc, where) =>
      this.others.reduce((text, recorder) => {
        const command = recorder[where]?.(file, proc);
        return command ? `${text}${command};` : text;
      }, ''),
    );
    const copy = rewritten && this.workspace.fresh('copy');
    if (rewritten && copy) {
      writeFileSync(copy, file.decoded.encode(rewritten.text));
      this.stackNotes.add(file, rewritten.insertions);
    }
    const plan = { id: file.id, assumes: file.outline.assumedFree, copy: copy && tclPath(copy), notes };
    this.served.set(file, plan);
    return plan;
  }
}

/** The recorders of coverage, followed by `others`, which are told of each measured file. */
export async function createCoverageRecorders(
  settings: Settings,
  workspace: Workspace,
  testFiles: string[],
  others: Recorder[],
): Promise<Recorder[]> {
  const engine: Engine =
    settings.engine === 'probe' ? new ProbeEngine() : new (await import('../coverage/trace')).TraceEngine();
  const sources = new SourceRecorder(
    settings,
    workspace,
    await selectSources(settings, testFiles),
    engine,
    others,
  );
  const { module, setting } = engine;
  return [
    sources,
    { module, setting, begin: (path) => engine.begin(path), finish: () => undefined },
    ...others,
  ];
}
