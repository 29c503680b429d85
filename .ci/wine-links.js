// Preloaded by .ci/wine. Wine shows a Unix link as a plain folder, so Node would load a second copy of each part of tap
// through the links that tap makes when it is installed.
const Module = require('node:module');

const resolve = Module._resolveFilename;
Module._resolveFilename = (...args) =>
  resolve(...args).replace('\\@tapjs\\test\\test-built\\node_modules', '');
