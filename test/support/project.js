// Builds a throwaway Tcl project and runs the real CLI in it, against a real tclsh.
const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

// tap would put its loaders into every Node that a test starts, and so into the CLI.
require('process-on-spawn').removeAllListeners();

// The user's own cache is left alone. The runs of one test file share this one.
process.env.TCL_TEST_CACHE = fs.mkdtempSync(path.join(os.tmpdir(), 'tcl-cache-'));
process.on('exit', fs.rmSync.bind(fs, process.env.TCL_TEST_CACHE, { recursive: true, force: true }));

const repository = path.join(__dirname, '..', '..');
const bin = path.join(repository, 'bin', 'tcl-test.js');
const tclsh = process.env.TCLSH || 'tclsh';

/** The first lines of a tcltest file. */
const TCLTEST = 'package require tcltest; namespace import ::tcltest::*\n';

function environment(extra) {
  const env = { ...process.env, NO_COLOR: '1' };
  // tap's own loaders would slow each child, and CI variables would change what it prints.
  for (const name of ['NODE_OPTIONS', 'FORCE_COLOR', 'CI', 'GITHUB_STEP_SUMMARY', 'GITHUB_WORKSPACE'])
    delete env[name];
  return { ...env, ...extra };
}

/** `files` maps paths to contents. The folder goes when the test `t` ends. */
function project(t, files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tcl-project-')));
  t.teardown(() => fs.rmSync(root, { recursive: true, force: true }));
  const at = (name) => path.join(root, name);
  const options = ({ env, cwd = '.', ...rest } = {}) => ({
    cwd: path.resolve(root, cwd),
    env: environment(env),
    ...rest,
  });
  const finish = (command, args, given) => {
    const { status, stdout, stderr } = spawnSync(command, args, {
      encoding: 'utf8',
      timeout: 120_000,
      maxBuffer: 1 << 28,
      ...options(given),
    });
    return { code: status, stdout, stderr };
  };
  const self = {
    root,
    at,
    write(name, content) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), content);
    },
    read: (name) => fs.readFileSync(at(name), 'utf8'),
    json: (name) => JSON.parse(self.read(name)),
    exists: (name) => fs.existsSync(at(name)),
    /** Runs tcl-test to its end. */
    run: (args = [], given) => finish(process.execPath, [bin, ...args], given),
    /** The same, with the JSON report as `report` and the tests of all its files as `tests`. */
    report(args = [], given) {
      const result = self.run([...args, '--reporter', 'json'], given);
      if (!result.stdout) throw new Error(`tcl-test wrote no report: ${result.stderr}`);
      const report = JSON.parse(result.stdout);
      return { ...result, report, tests: report.files.flatMap((file) => file.tests) };
    },
    /** Starts tcl-test and returns the child process. */
    start: (args = [], given) => spawn(process.execPath, [bin, ...args], options(given)),
    /** Runs plain tclsh, to compare with. */
    plain: (args, given) => finish(tclsh, args, given),
  };
  for (const [name, content] of Object.entries(files)) self.write(name, content);
  return self;
}

module.exports = { TCLTEST, bin, environment, project, repository, tclsh };
