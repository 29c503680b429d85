const js = require('@eslint/js');
const globals = require('globals');
const { createNodeResolver, importX } = require('eslint-plugin-import-x');
const ts = require('typescript-eslint');

/** Keeps imports running one way: cli → api → runner → interp, and api → reporters → the runner's types. */
function room(name, patterns) {
  return {
    files: [`${name}/**/*.ts`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

module.exports = [
  { ignores: ['dist/', 'build/', '.tap/', 'coverage/', 'examples/**/coverage/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs' } },
  {
    files: ['reporters/html/assets/*.js'],
    languageOptions: { sourceType: 'script', globals: globals.browser },
  },
  ...ts.configs.strict.map((config) => ({ ...config, files: ['**/*.ts'] })),
  {
    files: ['**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts'] })],
    },
    rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true }] },
  },
  room('interp', [{ regex: '^(\\.\\./)+(cli|api|runner|reporters)/' }]),
  room('api', [{ regex: '^(\\.\\./)+cli/' }]),
  room('cli', [{ regex: '^(\\.\\./)+(api/|interp/|runner/(?!model/))' }]),
  room('runner', [{ regex: '^(\\.\\./)+(cli|api|reporters)/' }]),
  room('reporters', [{ regex: '^(\\.\\./)+(cli|api|interp)/' }, { regex: '^(\\.\\./)+runner/(?!model/)' }]),
];
