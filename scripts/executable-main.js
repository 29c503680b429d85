// The start of the single executable. Tcl has to read the agent from real files, so the whole package is unpacked into
// a private temporary folder, run from there, and removed at the end.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { getRawAsset } = require('node:sea');
const { gunzipSync } = require('node:zlib');

function unpack() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'tcl-test-program-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  const archive = gunzipSync(getRawAsset('tcl-test.archive'));
  let at = archive.indexOf('\n') + 1;
  const made = new Set();
  for (const [name, size] of JSON.parse(archive.toString('utf8', 0, at))) {
    const path = join(folder, name);
    if (!made.has(dirname(path))) fs.mkdirSync(dirname(path), { recursive: true });
    made.add(dirname(path));
    fs.writeFileSync(path, archive.subarray(at, (at += size)));
  }
  return folder;
}

let program;
try {
  program = join(unpack(), 'bin', 'tcl-test.js');
} catch (error) {
  console.error(
    `tcl-test: cannot unpack itself in ${tmpdir()}: ${error.message}. Temporary files go where TMPDIR says.`,
  );
  process.exit(2);
}
createRequire(program)(program);
