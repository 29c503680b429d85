/** Adds up the signatures of calls. Its size depends on what is declared, and not on how many calls there are. */
import { MAX_UNDECLARED, type Signature } from '../../../interp/options/grammar';
import type { Observed, Sighting } from '../../model/audit-evidence';
import type { TestRef } from '../../model/run';
import { addTest, joinTests, noTests } from '../../model/test-refs';

/** Its keys are users' text, so it has no prototype. */
function table<T>(): Record<string, T> {
  return Object.create(null) as Record<string, T>;
}

function noSighting(): Sighting {
  return { calls: 0, errors: 0, values: table(), tests: noTests() };
}

export function noCalls(): Observed {
  return { calls: 0, optionalArgs: table(), options: table(), words: table(), pairs: table() };
}

function addCounts(into: Record<string, number>, counts: Record<string, number>): void {
  for (const [key, count] of Object.entries(counts)) into[key] = (into[key] ?? 0) + count;
}

export function joinSightings(sightings: Sighting[]): Sighting {
  const joined = noSighting();
  for (const { calls, errors, values, tests } of sightings) {
    joined.calls += calls;
    joined.errors += errors;
    addCounts(joined.values, values);
    joined.tests = joinTests(joined.tests, tests);
  }
  return joined;
}

function addSightings(into: Record<string, Sighting>, sightings: Record<string, Sighting>): void {
  for (const [name, sighting] of Object.entries(sightings)) {
    into[name] = joinSightings([into[name] ?? noSighting(), sighting]);
  }
}

/** Forgets every undeclared word, and the pairs that they are in. */
export function forgetWords(observed: Observed, words: Observed['words']): void {
  observed.words = words;
  const declared = <T>(record: Record<string, T>): [string, T][] =>
    Object.entries(record).filter(([name]) => Object.hasOwn(observed.options, name));
  const pairs = declared(observed.pairs).filter(([, partners]) => declared(partners).length > 0);
  observed.pairs = table();
  for (const [name, partners] of pairs)
    observed.pairs[name] = Object.assign(table<number>(), Object.fromEntries(declared(partners)));
}

/** All words go, and not the latest, so that the result is the same in any order. */
function limitWords(observed: Observed, overflow: boolean): void {
  if (overflow || Object.keys(observed.words ?? {}).length > MAX_UNDECLARED) forgetWords(observed, null);
}

export class Observations {
  readonly commands = table<Observed>();
  /** A test's events come together, so the last test is the only one that could be counted twice. */
  private readonly lastTests = new Map<Sighting, string>();

  /** `errors` is how many calls raised an error. It may come later than those calls do. */
  add(signature: Signature, calls: number, errors: number, test: TestRef | undefined): void {
    const observed = (this.commands[signature.command] ??= noCalls());
    observed.calls += calls;
    for (const [name, given] of signature.optionalArgs) {
      (observed.optionalArgs[name] ??= { given: 0, defaulted: 0 })[given ? 'given' : 'defaulted'] += calls;
    }
    const abbreviations = signature.options.flatMap(({ abbreviation }) => abbreviation ?? []);
    if (abbreviations.length === 0) this.addOptions(observed, signature, calls, errors, test);
    else {
      // The error may be the refusal of the abbreviation, so only the other calls count for the full name.
      const options = signature.options.filter(({ abbreviation }) => abbreviation === undefined);
      const undeclared = [...signature.undeclared, ...abbreviations];
      this.addOptions(observed, signature, calls - errors, 0, test);
      this.addOptions(observed, { ...signature, options, undeclared }, errors, errors, test);
    }
  }

  join(others: Record<string, Observed>): void {
    for (const [command, other] of Object.entries(others)) {
      const observed = (this.commands[command] ??= noCalls());
      observed.calls += other.calls;
      for (const [name, counts] of Object.entries(other.optionalArgs))
        addCounts((observed.optionalArgs[name] ??= { given: 0, defaulted: 0 }), counts);
      addSightings(observed.options, other.options);
      if (observed.words && other.words) addSightings(observed.words, other.words);
      for (const [name, partners] of Object.entries(other.pairs))
        addCounts((observed.pairs[name] ??= table()), partners);
      limitWords(observed, !observed.words || !other.words);
    }
  }

  private addOptions(
    observed: Observed,
    signature: Signature,
    calls: number,
    errors: number,
    test: TestRef | undefined,
  ): void {
    if (calls === 0 && errors === 0) return;
    const passed = new Map<string, Sighting>();
    for (const { name } of signature.options) passed.set(name, (observed.options[name] ??= noSighting()));
    const { words } = observed;
    if (words) for (const word of signature.undeclared) passed.set(word, (words[word] ??= noSighting()));
    for (const sighting of passed.values()) {
      sighting.calls += calls;
      sighting.errors += errors;
      if (!test || calls <= 0 || this.lastTests.get(sighting) === test.name) continue;
      this.lastTests.set(sighting, test.name);
      addTest(sighting.tests, test);
    }
    for (const { option, value } of signature.values) {
      const values = passed.get(option)?.values;
      if (values) values[value] = (values[value] ?? 0) + calls;
    }
    const names = [...passed.keys()].sort();
    for (const [index, name] of names.slice(0, -1).entries()) {
      const partners = (observed.pairs[name] ??= table());
      for (const partner of names.slice(index + 1)) partners[partner] = (partners[partner] ?? 0) + calls;
    }
    if (words && (signature.undeclared.length > 0 || signature.overflow))
      limitWords(observed, signature.overflow);
  }
}
