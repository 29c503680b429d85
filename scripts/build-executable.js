// Builds tcl-test as one executable for Linux, with Node's single-executable support. See docs/single-executable.md.
//
//   node scripts/build-executable.js [--out FILE] [--node BINARY]
//
// It holds whatever the npm package and its dependencies hold, so nothing here lists a module or an asset.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { gzipSync } = require('node:zlib');
const { inject } = require('postject');

const repository = path.join(__dirname, '..');
const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';

/** What no run reads. Licences stay. */
const UNUSED = /^docs\/|\.(map|[cm]?ts|flow)$|(^|\/)(readme|changelog|history)[^/]*\.md$/i;

function packageFiles() {
  const listing = execFileSync('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], {
    cwd: repository,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return JSON.parse(listing)[0].files.map((file) => file.path);
}

function filesBelow(folder) {
  return fs.readdirSync(path.join(repository, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === 'node_modules') return [];
    return entry.isDirectory() ? filesBelow(`${folder}/${entry.name}`) : `${folder}/${entry.name}`;
  });
}

function dependencyFiles() {
  const { packages } = JSON.parse(fs.readFileSync(path.join(repository, 'package-lock.json'), 'utf8'));
  return Object.entries(packages)
    .filter(([folder, { dev, devOptional, optional }]) => folder && !dev && !devOptional && !optional)
    .flatMap(([folder]) => filesBelow(folder));
}

/** A line of JSON with each file's name and size, then their bytes. executable-main.js reads it. */
function archive(names) {
  const contents = names.map((name) => fs.readFileSync(path.join(repository, name)));
  const index = JSON.stringify(names.map((name, at) => [name, contents[at].length]));
  return gzipSync(Buffer.concat([Buffer.from(`${index}\n`), ...contents]));
}

/** The newest version of a library's symbols that a program asks for. */
function newestVersion(binary, library) {
  const versions = binary.matchAll(new RegExp(`\\0${library}_(\\d+(?:\\.\\d+)+)(?=\\0)`, 'g'));
  const sorted = [...versions].map(([, version]) => version);
  return sorted.sort(new Intl.Collator('en', { numeric: true }).compare).at(-1);
}

async function build({ out, node }) {
  const binary = fs.readFileSync(node, 'latin1');
  if (!binary.startsWith('\x7fELF') || !binary.includes(FUSE))
    throw new Error(`${node} is not a self-contained Node for Linux. Name one from nodejs.org with --node.`);
  if (!fs.existsSync(path.join(repository, 'dist'))) throw new Error('Run `npm run build` first.');
  if (fs.existsSync(out) && !fs.readFileSync(out).includes('tcl-test.archive'))
    throw new Error(`${out} is in the way, and is not an earlier build.`);

  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'tcl-test-build-'));
  const at = (name) => path.join(scratch, name);
  try {
    const names = [...packageFiles(), ...dependencyFiles()].filter((name) => !UNUSED.test(name));
    fs.writeFileSync(at('archive'), archive(names));
    fs.copyFileSync(path.join(__dirname, 'executable-main.js'), at('main.js'));
    const config = {
      main: 'main.js',
      output: 'blob',
      disableExperimentalSEAWarning: true,
      assets: { 'tcl-test.archive': 'archive' },
    };
    fs.writeFileSync(at('config.json'), JSON.stringify(config));
    execFileSync(node, ['--experimental-sea-config', 'config.json'], { cwd: scratch, stdio: 'pipe' });
    fs.copyFileSync(node, at('tcl-test'));
    fs.chmodSync(at('tcl-test'), 0o755);
    await inject(at('tcl-test'), 'NODE_SEA_BLOB', fs.readFileSync(at('blob')), { sentinelFuse: FUSE });
    execFileSync(at('tcl-test'), ['--version'], { stdio: 'pipe' });
    fs.mkdirSync(path.dirname(out), { recursive: true });
    fs.copyFileSync(at('tcl-test'), out);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  const megabytes = Math.round(fs.statSync(out).size / 1e6);
  const libstdcxx = newestVersion(binary, 'GLIBCXX');
  console.log(
    `Wrote ${out} (${megabytes} MB). It needs glibc ${newestVersion(binary, 'GLIBC')} or later` +
      (libstdcxx ? `, and a libstdc++ with GLIBCXX_${libstdcxx}.` : '.'),
  );
}

async function main() {
  const { values } = parseArgs({ options: { out: { type: 'string' }, node: { type: 'string' } } });
  await build({
    out: values.out ?? path.relative('.', path.join(repository, 'build', 'tcl-test')),
    node: path.resolve(values.node ?? process.execPath),
  });
}

main().catch((error) => {
  console.error(`build-executable: ${error.message}`);
  process.exitCode = 1;
});
