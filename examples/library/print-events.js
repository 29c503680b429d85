// Runs a suite through the installed package, and prints what happens: node print-events.js [FOLDER]
const { run } = require('tcl-test');

function print(event) {
  if (event.type === 'file-started') console.log(`started   ${event.path}`);
  if (event.type === 'test-finished') console.log(`  ${event.test.status}  ${event.test.name}`);
  if (event.type === 'file-finished') console.log(`finished  ${event.file.path}: ${event.file.status}`);
}

run({ root: process.argv[2], onEvent: print }).then(
  ({ coverage, exitCode }) => {
    if (coverage) console.log(`${coverage.lines.covered} of ${coverage.lines.total} lines ran`);
    process.exitCode = exitCode;
  },
  (error) => {
    console.error(error.message);
    process.exitCode = 2;
  },
);
