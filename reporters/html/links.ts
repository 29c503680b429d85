/** Where each thing is in the report. A link is made only to what is there; anything else stays plain text. */
import { createHash } from 'node:crypto';
import { type ChangedCoverage, changedCoverage } from '../../runner/model/changed-coverage';
import type { Run, TestRef } from '../../runner/model/run';
import { h, type Content, type Markup } from './markup';

/** A name that is safe in any file system and URL. The hash tells apart what the readable part cannot. */
function slug(name: string): string {
  const readable = name.replace(/[^a-z0-9]+/gi, '-').slice(-48);
  const hash = createHash('sha256').update(name, 'utf16le').digest('hex').slice(0, 12);
  return `${readable.toLowerCase()}-${hash}`.replace(/^-+/, '').replace(/--+/, '-');
}

function pagesOf(folder: string, names: string[]): Map<string, string> {
  return new Map(names.map((name) => [name, `${folder}/${slug(name)}.html`]));
}

/** The pages of one run's report, by their paths within its folder. */
export class Site {
  readonly sourcePages: Map<string, string>;
  readonly testPages: Map<string, string>;
  readonly commandPages: Map<string, string>;
  /** Where each proc is defined. Undefined for a name that several procs have. */
  readonly definitions = new Map<string, { path: string; line: number } | undefined>();
  /** By test file, then by name: the first test of that name. */
  readonly testIndexes = new Map<string, Map<string, number>>();
  /** The names in the call graph. */
  readonly callIndexes = new Map<string, number>();

  /** With `--diff`. */
  readonly changed: ChangedCoverage | undefined;

  constructor(readonly run: Run) {
    this.changed = changedCoverage(run);
    const sources = run.coverage?.files ?? {};
    this.sourcePages = pagesOf('source', Object.keys(sources));
    this.commandPages = pagesOf('commands', Object.keys(run.audit?.commands ?? {}));
    for (const [path, { procs }] of Object.entries(sources)) {
      for (const { name, declaration } of procs)
        this.definitions.set(
          name,
          this.definitions.has(name) ? undefined : { path, line: declaration.start.line },
        );
    }
    for (const { path, tests } of run.files) {
      this.testIndexes.set(path, new Map(tests.map(({ name }, index) => [name, index] as const).reverse()));
    }
    this.testPages = pagesOf('tests', [...this.testIndexes.keys()]);
    for (const { caller, callee } of run.calls?.edges ?? []) {
      for (const name of [caller, callee]) {
        if (!this.callIndexes.has(name)) this.callIndexes.set(name, this.callIndexes.size);
      }
    }
  }
}

/** Links as one page writes them. */
export class Links {
  /** From this page to the report's folder. */
  readonly up: string;

  constructor(
    readonly site: Site,
    private readonly page: string,
  ) {
    this.up = page.includes('/') ? '../' : '';
  }

  to(page: string | undefined, label: Content, anchor = ''): Markup {
    if (page === undefined) return h`${label}`;
    return h`<a href="${(page !== this.page || !anchor) && this.up + page}${anchor && `#${anchor}`}">${label}</a>`;
  }

  source(path: string, line?: number, label: Content = line ? `${path}:${line}` : path): Markup {
    return this.to(this.site.sourcePages.get(path), label, line ? `L${line}` : '');
  }

  testFile(path: string, label = path): Markup {
    return this.to(this.site.testPages.get(path), label);
  }

  /** `index` tells apart tests of one name. */
  test({ path, name }: TestRef, index = this.site.testIndexes.get(path)?.get(name), label = name): Markup {
    return this.to(
      this.site.testPages.get(path),
      label || '(no name)',
      index === undefined ? '' : `t${index}`,
    );
  }

  command(name: string, label: Content = name, anchor = ''): Markup {
    return this.to(this.site.commandPages.get(name), label, anchor);
  }

  calls(name: string, label: Content = name): Markup {
    const index = this.site.callIndexes.get(name);
    return this.to(index === undefined ? undefined : 'calls.html', label, `c${index}`);
  }
}
