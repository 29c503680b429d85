// Measures tcl-test itself: its TypeScript under the tests, by V8's counters, and testkit by tcl-test.
//   npm run coverage [-- TEST_FILE...]
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const root = join(__dirname, '..');

function node(args, cwd = root) {
  return spawnSync(process.execPath, args, { cwd, stdio: 'inherit' }).status ?? 1;
}

const tool = (path) => join(root, 'node_modules', path);

function measureTypeScript(files) {
  const built = node([
    tool('typescript/bin/tsc'),
    '--sourceMap',
    '--incremental',
    'false',
    '--tsBuildInfoFile',
    'null',
  ]);
  const scope = ['--all', '--src', 'dist', '--include', 'dist/**/*.js', '--merge-async'];
  const reports = [
    '--reporter',
    'text',
    '--skip-full',
    '--reporter',
    'html',
    '--reports-dir',
    'coverage/typescript',
  ];
  const tap = [process.execPath, tool('tap/dist/esm/run.mjs'), '--reporter', 'terse', ...files];
  return built || node([tool('c8/bin/c8.js'), ...scope, ...reports, ...tap]);
}

/** The runner offers its own testkit to every test, so a copy of it is put in front. */
function measureTestkit() {
  const copy = fs.mkdtempSync(join(tmpdir(), 'testkit-'));
  try {
    fs.cpSync(join(root, 'interp', 'testkit'), join(copy, 'testkit'), { recursive: true });
    for (const name of ['testkit.test', 'scripts'])
      fs.cpSync(join(root, 'test', 'hosts', name), join(copy, name), { recursive: true });
    fs.writeFileSync(
      join(copy, 'setup.tcl'),
      'apply {{dir} {source $dir/pkgIndex.tcl}} [file normalize testkit]\n',
    );
    const flags = [
      '--setup',
      'setup.tcl',
      '--include',
      'testkit',
      '--reporter',
      `html=${join(root, 'coverage', 'testkit')}`,
    ];
    return node([join(root, 'bin', 'tcl-test.js'), 'testkit.test', ...flags], copy);
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}

const statuses = [measureTypeScript(process.argv.slice(2)), measureTestkit()];
process.exitCode = statuses.some(Boolean) ? 1 : 0;
