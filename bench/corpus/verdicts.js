// Reads verdicts from tcltest's output and from our JSON report, and compares them.
const fs = require('node:fs');

/** What tcltest printed, as "status name" in order. */
function printedVerdicts(output) {
  const verdicts = /^\+\+\+\+ (.*) (PASSED)$|^\+\+\+\+ (.*?) (SKIPPED): |^==== (.*) (FAILED)\n\n/gm;
  const names = [];
  for (const match of output.replaceAll('\r\n', '\n').matchAll(verdicts)) {
    const [name, status] = match.slice(1).filter((part) => part !== undefined);
    names.push(`${status.toLowerCase()} ${name}`);
  }
  return names;
}

function readReport(report) {
  const json = JSON.parse(fs.readFileSync(report, 'utf8'));
  const results = json.files.map((file) => [
    file.path,
    {
      seconds: file.durationMs / 1000,
      finished: file.status !== 'error',
      verdicts: file.tests.map(({ status, name }) => `${status} ${name}`),
    },
  ]);
  return { results: new Map(results), warnings: json.warnings, statements: json.coverage?.statements };
}

/** Each way in which a run's verdicts differ from the plain run's, as a line. */
function differences(plain, run) {
  return [...run.results].flatMap(([file, { verdicts, finished }]) => {
    const expected = plain.results.get(file);
    const surplus = new Map();
    for (const verdict of verdicts) surplus.set(verdict, (surplus.get(verdict) ?? 0) + 1);
    for (const verdict of expected.verdicts) surplus.set(verdict, (surplus.get(verdict) ?? 0) - 1);
    const lines = [...surplus]
      .filter(([, count]) => count !== 0)
      .map(([verdict, count]) => `${count > 0 ? 'only here' : 'only in plain tclsh'}: ${verdict}`);
    if (finished !== expected.finished)
      lines.push(finished ? 'finished only here' : 'finished only in plain tclsh');
    return lines.map((line) => `${file}: ${line}`);
  });
}

function describeVerdicts({ results }) {
  const all = [...results.values()].flatMap(({ verdicts }) => verdicts);
  const count = (status) => `${all.filter((verdict) => verdict.startsWith(status)).length} ${status}`;
  const unfinished = [...results.values()].filter(({ finished }) => !finished).length;
  const files = `${results.size} files${unfinished > 0 ? ` (${unfinished} did not finish)` : ''}`;
  return `${files}: ${['passed', 'skipped', 'failed'].map(count).join(', ')}`;
}

module.exports = { describeVerdicts, differences, printedVerdicts, readReport };
