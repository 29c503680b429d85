/** The `cobertura` reporter. istanbul has one, but what it writes is not valid by the DTD that it names. */
import { posix } from 'node:path';
import {
  type Coverage,
  coverageTotals,
  lineHits,
  type SourceCoverage,
  type Tally,
} from '../runner/model/coverage';
import { branchesByLine, distinctlyNamed } from './by-line';
import { printableLine } from './text';

type Attributes = Record<string, string | number>;

function escaped(text: string | number): string {
  return printableLine(String(text)).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Nothing is indented, since GitLab takes no more than 10 MiB. */
function tag(name: string, attributes: Attributes, end: '>' | '/>' = '>'): string {
  const fields = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  return `<${name}${fields.join('')}${end}`;
}

/** Rounded down, so that 1 means all. The format has no way to say that there is nothing to cover. */
function rate({ covered, total }: Tally): number {
  return total === 0 ? 1 : Math.floor((covered * 1e4) / total) / 1e4;
}

/** The DTD demands a complexity, which is not measured. */
function rates(sources: SourceCoverage[]): Attributes {
  const { lines, branches } = coverageTotals(sources);
  return { 'line-rate': rate(lines), 'branch-rate': rate(branches), complexity: 0 };
}

/** A method holds the line that names it, with the number of its calls. Its body's lines are the class's. */
function* methods({ procs }: SourceCoverage): Iterable<string> {
  for (const { name, declaration, hits } of distinctlyNamed(procs)) {
    const called = Math.sign(hits);
    const line = tag('line', { number: declaration.start.line, hits }, '/>');
    yield `${tag('method', { name, signature: '()V', 'line-rate': called, 'branch-rate': called })}<lines>${line}</lines></method>\n`;
  }
}

function* lines(source: SourceCoverage): Iterable<string> {
  const branches = branchesByLine(source);
  for (const [number, hits] of [...lineHits(source)].sort(([a], [b]) => a - b)) {
    const arms = branches.get(number)?.flatMap((branch) => branch.arms) ?? [];
    const taken = arms.filter((arm) => arm.hits > 0).length;
    const conditions: Attributes = {
      branch: 'true',
      'condition-coverage': `${Math.floor((taken * 100) / arms.length)}% (${taken}/${arms.length})`,
    };
    yield `${tag('line', { number, hits, ...(arms.length > 0 && conditions) }, '/>')}\n`;
  }
}

/** A folder is a package, and a file a class. */
function* packages(coverage: Coverage): Iterable<string> {
  const byFolder = new Map<string, Map<string, SourceCoverage>>();
  for (const [path, source] of Object.entries(coverage.files)) {
    const folder = posix.dirname(path);
    byFolder.set(folder, (byFolder.get(folder) ?? new Map<string, SourceCoverage>()).set(path, source));
  }
  for (const [folder, files] of byFolder) {
    const name = folder === '.' ? 'main' : folder.replaceAll('/', '.');
    yield `${tag('package', { name, ...rates([...files.values()]) })}\n<classes>\n`;
    for (const [filename, source] of files) {
      yield `${tag('class', { name: posix.basename(filename), filename, ...rates([source]) })}\n<methods>\n`;
      yield* methods(source);
      yield '</methods>\n<lines>\n';
      yield* lines(source);
      yield '</lines>\n</class>\n';
    }
    yield '</classes>\n</package>\n';
  }
}

export function* coberturaReport(coverage: Coverage, root: string): Iterable<string> {
  const sources = Object.values(coverage.files);
  const { lines, branches } = coverageTotals(sources);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<!DOCTYPE coverage SYSTEM "http://cobertura.sourceforge.net/xml/coverage-04.dtd">\n';
  yield tag('coverage', {
    'lines-valid': lines.total,
    'lines-covered': lines.covered,
    'branches-valid': branches.total,
    'branches-covered': branches.covered,
    ...rates(sources),
    timestamp: Date.now(),
    version: '0.1',
  });
  yield `\n<sources>\n<source>${escaped(root)}</source>\n</sources>\n<packages>\n`;
  yield* packages(coverage);
  yield '</packages>\n</coverage>\n';
}
