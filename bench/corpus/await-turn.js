// Preloaded into a run that file-by-file.js times: it names each test file that it is about to start, and waits for its turn.
const childProcess = require('node:child_process');
const fs = require('node:fs');

const TURNS = 3;
const { spawn } = childProcess;
childProcess.spawn = (command, args, options) => {
  fs.writeSync(TURNS, `${args.at(-1)}\n`);
  if (fs.readSync(TURNS, Buffer.alloc(1)) === 0) process.exit(2);
  return spawn(command, args, options);
};
