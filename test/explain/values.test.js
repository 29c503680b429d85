// What is said of two lists or dicts that differ.
const fc = require('fast-check');
const t = require('tap');
const { toTcl } = require('../../dist/interp/syntax/words');
const { valueDifferences } = require('../../dist/runner/explain/values');

// prettier-ignore
const CASES = [
  ['1 2 3', '1 5 3', 'index 1: expected 2, got 5'],
  ['1 2 3 4', '1 3 4', 'index 1: missing, expected 2'],
  ['1 3', '1 2 3', 'index 1: not expected, got 2'],
  ['{1 2} {3 4}', '{1 2} {3 5}', 'index 1 1: expected 4, got 5'],
  ['a 1 b {c 2 d 3}', 'a 1 b {c 2 d 4}', 'key b, key d (index 3 3): expected 3, got 4'],
  ['a 1 b 2', 'b 3 a 1', 'key b: expected 2, got 3'],
  ['a 1 b 2', 'a 1', 'key b: missing, expected 2'],
  ['a 1', 'a 1 b {}', 'key b: not expected, got ""'],
  ['a 1 b 2', 'b 2 a 1', 'the same keys and values, in another order'],
  ['1 2 3', '1 3 2', 'the same elements in another order, from index 1'],
  ['a {b}', 'a b', 'the same list, quoted differently'],
  ['a  b', 'a\tb', 'only white space differs, after a: expected "··", got "\\t"'],
  ['x {a b} y', 'x {a b } z', 'index 1: only white space differs, after b: expected none, got "·"', 'index 2: expected y, got z'],
  ['done', 'done\n', 'only white space differs, after done: expected none, got "\\n"'],
  ['a', 'b'],
  ['one two', 'three four'],
  ['{a b', '{a c'],
];

for (const [expected, actual, ...sentences] of CASES)
  t.strictSame(valueDifferences(expected, actual), sentences, JSON.stringify([expected, actual]));

t.test('many differences are counted', async (t) => {
  const numbers = Array.from({ length: 1000 }, (_, n) => n);
  const told = valueDifferences(numbers.join(' '), numbers.map((n) => (n % 2 ? -n : n)).join(' '));
  t.strictSame(told.slice(4), ['index 9: expected 9, got -9', 'and 495 more differences']);
});

t.test('one changed element is named by its index, whatever the others hold', async (t) => {
  const others = fc.array(fc.string({ unit: fc.constantFrom(...'ab {}"\\\n$') }), { minLength: 1 });
  const isNamed = (elements, at) => {
    const index = at % elements.length;
    const told = valueDifferences(...['1', '2'].map((odd) => toTcl(elements.toSpliced(index, 0, odd))));
    return told.length === 1 && new RegExp(`index ${index}\\)?: expected 1, got 2$`).test(told[0]);
  };
  t.doesNotThrow(() => fc.assert(fc.property(others, fc.nat(), isNamed), { seed: 1, numRuns: 500 }));
});

t.test('any two texts get a short answer', async (t) => {
  const text = fc.string({ unit: fc.constantFrom(...'ab1 {}"\\\n'), maxLength: 40, size: 'max' });
  const isShort = (a, b) => valueDifferences(a, b).length <= (a === b ? 0 : 6);
  t.doesNotThrow(() => fc.assert(fc.property(text, text, isShort), { seed: 1, numRuns: 2000 }));
});
