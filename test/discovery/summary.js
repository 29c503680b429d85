// Discovers the commands of some files, and writes each declaration on one line for a test to compare.
const { discoverTogether } = require('../../dist/interp/options/discover/together');
const { buildOutline } = require('../../dist/interp/outline/build');

/** `files` maps paths to their text. */
function declarationsOf(files) {
  return discoverTogether(new Map(Object.entries(files).map(([path, text]) => [path, buildOutline(text)])));
}

function optionSummary({ name, aliases, patterns = [], takes, valueOptional, values, valuePrefixes, stops }) {
  const first = values ? `${values.join('|')}${valuePrefixes ? '~' : ''}` : '_';
  const words = Array.from({ length: takes }, (_, at) => (at === 0 ? first : '_'));
  return (
    [[name, ...aliases, ...patterns].join('/'), ...words].join(' ') +
    (valueOptional ? '?' : '') +
    (stops ? '!' : '')
  );
}

/** See README.md beside this file. */
function summary({ options, reading, exclusive, complete, subcommands }) {
  const traits = Object.entries(options.length > 0 ? reading : {})
    .filter(([, value]) => value)
    .map(([key, value]) => (value === true ? key : `${key} ${value}`));
  const entry = ({ name, aliases, target, before }) =>
    `${[name, ...aliases].join('/')}=${[target, ...before].join('+')}`;
  const parts = [
    options.map(optionSummary).join(', '),
    traits.join(', '),
    ...exclusive.map((group) => `one of ${group.join(' ')}`),
    subcommands &&
      `word ${subcommands.at}${subcommands.abbreviations ? '~' : ''}: ${subcommands.entries.map(entry).join(', ')}${subcommands.complete ? '' : ', more'}`,
    !complete && 'unknown',
  ];
  return parts.filter(Boolean).join('; ') || 'none';
}

module.exports = { declarationsOf, summary };
