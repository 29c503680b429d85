// Compares `tcl-test mutate` with the naive way: write the change into a copy, and run the whole suite under plain tclsh.
//
//   node bench/mutants.js TCLLIB [CHECKOUT SCRIPT]…
//
// SCRIPT is the Tcl that runs a checkout's whole suite from its folder, such as 'source tests/all.tcl'. The naive way
// runs a seeded sample, whose outcomes are compared, and its time is scaled from the sample to all the mutants.
// MODULES, SAMPLE, SEED and JOBS in the environment replace the defaults, and KEEP names a folder for each
// mutation.json. It needs Linux for processor times.
const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { bin, report, scratch, tclsh } = require('./measure');
const { draw, mutantsIn } = require('./mutant-sample');

const { MODULES = 'base32 cmdline csv inifile json', SAMPLE = '300', SEED = '1', JOBS = '2' } = process.env;
const corpus = path.join(__dirname, 'corpus');

/** What tcltest, its runAllTests and other harnesses print of a failure. */
const FAILURE = /^==== .* FAILED$|^Test file error|^Test files exiting with errors|\bFailed:?\s+[1-9]/m;

function childSeconds() {
  const fields = fs.readFileSync('/proc/self/stat', 'latin1').split(') ')[1].split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

async function measured(action) {
  const [wall, cpu] = [performance.now(), childSeconds()];
  await action();
  return { wall: (performance.now() - wall) / 1000, cpu: childSeconds() - cpu };
}

/** One module, with links to the others, which it may need. */
function tcllibSubject(tcllib, name) {
  const root = path.join(scratch, name);
  for (const other of fs.readdirSync(path.join(tcllib, 'modules'))) {
    const [from, to] = [tcllib, root].map((top) => path.join(top, 'modules', other));
    fs.mkdirSync(path.dirname(to), { recursive: true });
    if (other === name || other === 'devtools') fs.cpSync(from, to, { recursive: true });
    else fs.symlinkSync(from, to);
  }
  const folder = `modules/${name}`;
  const tests = fs.readdirSync(path.join(root, folder)).filter((file) => file.endsWith('.test'));
  const flags = ['--setup', path.join(corpus, 'setup.tcl'), '--lib', 'modules', '--cwd', 'temp'];
  return {
    name,
    root,
    args: [folder, ...flags, '--exclude', 'modules/devtools'],
    commands: (copy) =>
      tests.map((test) => [path.join(corpus, 'plain.tcl'), `${copy}/modules`, `${copy}/${folder}/${test}`]),
  };
}

function checkoutSubject(checkout, script) {
  const name = path.basename(checkout);
  const root = path.join(scratch, name);
  fs.cpSync(checkout, root, { recursive: true });
  fs.writeFileSync(`${root}.tcl`, script);
  return { name, root, args: [], commands: () => [[`${root}.tcl`]] };
}

/** Memory is capped, and an endless loop is ended by the processor time that it takes, so that load plays no part. */
function runPlain(args, cwd, seconds) {
  const limits = `ulimit -v 1500000 -c 0; ulimit -S -t ${seconds}; exec "$@" 2>&1`;
  const child = spawn('bash', ['-c', limits, 'bash', tclsh, ...args], {
    cwd,
    stdio: ['ignore', 'pipe', 'ignore'],
    detached: true,
  });
  // A suite may have started processes of its own, which would keep the pipe open.
  const stop = () => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // All have ended.
    }
  };
  const timer = setTimeout(stop, seconds * 30_000).unref();
  child.on('exit', () => (clearTimeout(timer), stop()));
  let output = '';
  child.stdout.on('data', (data) => output.length < 1e7 && (output += data));
  return new Promise((resolve) =>
    child.on('close', (code, signal) =>
      resolve({
        output,
        code,
        isEndless: ['SIGXCPU', 'SIGKILL'].includes(signal) || /cpu time limit/i.test(output),
      }),
    ),
  );
}

let copies = 0;

/** The whole suite in a fresh copy. A file that no longer gets as far as its totals has noticed too. */
async function naive(subject, mutant, seconds, unchanged) {
  const copy = path.join(scratch, `copy-${++copies}`, subject.name);
  fs.cpSync(subject.root, copy, { recursive: true, verbatimSymlinks: true });
  if (mutant) {
    const lines = mutant.source.split('\n');
    const offset = ({ line, column }) =>
      lines.slice(0, line - 1).join('\n').length + Number(line > 1) + column - 1;
    const { source, location, replacement } = mutant;
    const text = source.slice(0, offset(location.start)) + replacement + source.slice(offset(location.end));
    fs.writeFileSync(path.join(copy, mutant.path), text);
  }
  const started = performance.now();
  const runs = [];
  for (const args of subject.commands(copy)) runs.push(await runPlain(args, copy, seconds));
  const wall = (performance.now() - started) / 1000;
  fs.rmSync(path.dirname(copy), { recursive: true, force: true });
  const totals = runs.filter(({ output }) => /\bTotal:?\s+[1-9]/.test(output)).length;
  const hasFailed =
    runs.some(({ output, code }) => code !== 0 || FAILURE.test(output)) || totals < unchanged?.totals;
  return { hasFailed, isEndless: runs.some(({ isEndless }) => isEndless), totals, wall };
}

async function compare(subject, size) {
  const out = path.join(scratch, `out-${subject.name}`);
  const ours = await measured(() => {
    const args = [bin, 'mutate', ...subject.args, '-j', JOBS, '--out', out];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: subject.root,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    if (status !== 0) throw new Error(`${subject.name}: ${stdout}${stderr}`);
  });
  const all = mutantsIn(path.join(out, 'mutation.json'));
  const sample = draw(all, SEED, size);

  let unchanged;
  const plain = await measured(async () => (unchanged = await naive(subject, undefined, 60)));
  if (unchanged.hasFailed) throw new Error(`${subject.name}: its suite fails under plain tclsh`);
  const seconds = Math.ceil(1 + 5 * plain.cpu);
  const queue = [...sample];
  let [same, endless, busy] = [0, 0, 0];
  const work = async () => {
    for (let mutant; (mutant = queue.shift());) {
      const { hasFailed, isEndless, wall } = await naive(subject, mutant, seconds, unchanged);
      busy += wall;
      endless += Number(isEndless);
      if (hasFailed === ['Killed', 'Timeout'].includes(mutant.status)) same++;
      else
        console.log(
          `  differs: ${mutant.path}:${mutant.location.start.line} ${mutant.description}: ${mutant.status} (${mutant.id})`,
        );
    }
  };
  const { cpu } = await measured(() => Promise.all(Array.from({ length: Number(JOBS) }, work)));
  // The time that the copies take is left out, and the jobs are taken to be always busy. Both favour the naive way.
  const scale = all.length / sample.length;
  const theirs = { wall: (busy / Number(JOBS)) * scale, cpu: cpu * scale };
  const times = ['cpu', 'wall'].map(
    (kind) =>
      `${kind} ${ours[kind].toFixed(1)} s against ${theirs[kind].toFixed(0)} s (${(theirs[kind] / ours[kind]).toFixed(1)}×)`,
  );
  console.log(
    `${subject.name}: ${all.length} mutants; ${same} of ${sample.length} the same, ${endless} endless; ${times.join('; ')}`,
  );
  if (process.env.KEEP)
    fs.cpSync(path.join(out, 'mutation.json'), path.join(process.env.KEEP, `${subject.name}.json`));
  return { ours, theirs, same, sampled: sample.length };
}

async function main([tcllib, ...rest]) {
  if (!tcllib || rest.length % 2 !== 0)
    throw new Error('usage: node bench/mutants.js TCLLIB [CHECKOUT SCRIPT]…');
  // Mutants can write through a link, so the other modules are copies too.
  const shared = path.join(scratch, 'tcllib');
  fs.cpSync(path.join(tcllib, 'modules'), path.join(shared, 'modules'), { recursive: true });
  const subjects = MODULES.split(' ').flatMap((name) => (name ? tcllibSubject(shared, name) : []));
  for (let at = 0; at < rest.length; at += 2)
    subjects.push(checkoutSubject(path.resolve(rest[at]), rest[at + 1]));
  const results = [];
  const sum = (figure) => results.reduce((total, result) => total + figure(result), 0);
  for (const [at, subject] of subjects.entries())
    results.push(
      await compare(
        subject,
        Math.ceil((Number(SAMPLE) - sum(({ sampled }) => sampled)) / (subjects.length - at)),
      ),
    );
  const sampled = sum((result) => result.sampled);
  report(
    `of ${sampled} sampled mutants have the naive way's outcome`,
    (100 * sum(({ same }) => same)) / sampled,
    { atLeast: 100, unit: '%' },
  );
  for (const kind of ['cpu', 'wall'])
    report(
      `as fast as the naive way, by ${kind} time`,
      sum(({ theirs }) => theirs[kind]) / sum(({ ours }) => ours[kind]),
      { atLeast: 5 },
    );
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 2;
});
