// Is a bare `tcl-test` right at the first try? For each project in a folder of checkouts, this prints the totals of
// the project's own test command beside ours, with the share of the loaded code that was measured.
//
//   node bench/field.js FOLDER [PROJECT…]
//
// Each command runs in a fresh copy, with no display. FOLDER/field.json gives the projects' own commands for the
// shell, as their README, Makefile or CI has them: { "calc": "cd tests && tclsh all.tcl" }. null leaves a project out.
// For one that it does not name, the command is `make test`, else its all.tcl, else tclsh on each *.test in turn.
// A suite that needs a display should get one from its command: "xvfb-run -a tclsh all.tcl". A project whose own
// command runs no test is not counted. Where the totals differ and a hint has a command, that is run too.
// These commands are run as they are, so read a suite first. It exits with 1 if a project is green only with us.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { bin, scratch, tclsh } = require('./measure');

const LIMIT_MS = 600_000;
const SUMMARY = /^[^\t\n]*:\tTotal\t\d+\tPassed\t(\d+)\tSkipped\t(\d+)\tFailed\t(\d+)/gm;
const FILE_ERROR = /^Test file error:|^Test files exiting with errors/m;

function likelyCommand(checkout) {
  const read = (name) =>
    fs.existsSync(path.join(checkout, name)) ? fs.readFileSync(path.join(checkout, name), 'latin1') : '';
  if (/^test\s*:/m.test(read('Makefile'))) return 'make test';
  const runner = ['tests/all.tcl', 'test/all.tcl', 'all.tcl'].find(read);
  if (runner && /testdir|testsDirectory/.test(read(runner))) return `${tclsh} ${runner}`;
  if (runner) return `cd ${path.dirname(runner)} && ${tclsh} all.tcl`;
  return `code=0; for file in $(find . -name '*.test' | sort); do ${tclsh} "$file" || code=1; done; exit $code`;
}

/** The copy has the checkout's name, since some suites read it. */
function inCopy(checkout, command, args) {
  const holder = fs.mkdtempSync(path.join(scratch, 'copy-'));
  const cwd = path.join(holder, path.basename(checkout));
  fs.cpSync(checkout, cwd, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
  const env = { ...process.env, DISPLAY: undefined, PWD: cwd };
  const options = {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    timeout: LIMIT_MS,
    maxBuffer: 1 << 30,
  };
  const result = spawnSync(command, args, options);
  fs.rmSync(holder, { recursive: true, force: true });
  return result;
}

function ownResult(checkout, command) {
  const { status, stdout, stderr } = inCopy(checkout, 'sh', ['-c', command]);
  const output = stdout + stderr;
  const totals = { passed: 0, failed: 0, skipped: 0 };
  const summaries = [...output.matchAll(SUMMARY)];
  for (const [, passed, skipped, failed] of summaries) {
    totals.passed += Number(passed);
    totals.skipped += Number(skipped);
    totals.failed += Number(failed);
  }
  // A harness of the project's own prints no such line, and has only its exit code to go by.
  const hasRunNothing = summaries.length > 0 && totals.passed === 0;
  return {
    totals,
    isRed: status !== 0 || totals.failed > 0 || hasRunNothing || FILE_ERROR.test(output),
  };
}

/** `hinted` is the shell command of a hint. */
function ourResult(checkout, hinted) {
  const { status, stdout, stderr } = hinted
    ? inCopy(checkout, 'sh', ['-c', `${hinted} --reporter json`])
    : inCopy(checkout, process.execPath, [bin, '--reporter', 'json']);
  const totals = { passed: 0, failed: 0, skipped: 0 };
  if (!stdout) return { totals, isRed: status !== 0, hint: stderr.trim() };
  const { files, coverage } = JSON.parse(stdout);
  for (const test of files.flatMap(({ tests }) => tests)) totals[test.status]++;
  const measured = coverage?.statements.total ?? 0;
  const unmeasured = Object.values(coverage?.unmeasured ?? {})
    .flat()
    .reduce((sum, code) => sum + code.statements, 0);
  const share = measured + unmeasured > 0 ? measured / (measured + unmeasured) : undefined;
  return { totals, isRed: status !== 0, share, hint: files.find((file) => file.hint)?.hint };
}

function shown({ totals, isRed }) {
  return `${Object.values(totals).join('/')} ${isRed ? 'red' : 'green'}`;
}

const [folder, ...only] = process.argv.slice(2);
if (!folder || !fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
  console.error('usage: node bench/field.js FOLDER [PROJECT…]');
  process.exit(2);
}
const listing = path.join(folder, 'field.json');
const commands = fs.existsSync(listing) ? JSON.parse(fs.readFileSync(listing, 'utf8')) : {};
const names = fs
  .readdirSync(folder, { withFileTypes: true })
  .flatMap((entry) => (entry.isDirectory() && !entry.name.startsWith('.') ? entry.name : []))
  .filter((name) => commands[name] !== null && (only.length === 0 || only.includes(name)));

const width = Math.max(7, ...names.map((name) => name.length));
const row = (name, own, ours, share, verdict) =>
  console.log(
    `${name.padEnd(width)}  ${own.padEnd(20)}${ours.padEnd(20)}${share.padStart(8)}  ${verdict}`.trimEnd(),
  );
console.log('Totals are passed/failed/skipped. Measured is the share of the statements in loaded files.\n');
row('Project', 'Its own command', 'tcl-test', 'Measured', '');
let counted = 0;
let right = 0;
for (const name of names) {
  const checkout = path.resolve(folder, name);
  const own = ownResult(checkout, commands[name] ?? likelyCommand(checkout));
  const ours = ourResult(checkout);
  const isCounted = Object.values(own.totals).some((count) => count > 0);
  const isRight = isCounted && shown(own) === shown(ours);
  const isFalseGreen = own.isRed && !ours.isRed;
  const share = ours.share === undefined ? '–' : `${Math.floor(ours.share * 1000) / 10}%`;
  const verdict = isRight ? 'right' : isCounted ? 'DIFFERS' : 'not counted';
  row(name, shown(own), shown(ours), share, isFalseGreen ? 'GREEN WHERE ITS OWN IS RED' : verdict);
  if (!isRight && ours.hint) console.log(`${''.padEnd(width)}  ${ours.hint}`);
  const hinted = isCounted && !isRight && / Try: (.*)/.exec(ours.hint ?? '')?.[1];
  if (hinted) {
    const after = shown(ourResult(checkout, hinted));
    row('', 'after the hint', after, '', after === shown(own) ? 'right' : 'DIFFERS');
  }
  counted += Number(isCounted);
  right += Number(isRight);
  if (isFalseGreen) process.exitCode = 1;
}
console.log(`\n${right} of ${counted} right at the first try.`);
