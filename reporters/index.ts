/** Every reporter, by the name that `--reporter` takes. Each is loaded only when it is used. */
import { prettyReporter } from './pretty';
import type { Report, Reporter } from './reporter';

/** A reporter that hears no events, and writes all of its text when the run is over. */
function atTheEnd(load: () => Promise<Report>): Reporter {
  return { kind: 'text', open: () => ({ report: async (run) => (await load())(run) }) };
}

// prettier-ignore
export const REPORTERS: Record<string, Reporter> = {
  pretty: { kind: 'text', open: prettyReporter },
  tap: atTheEnd(async () => (await import('./tap')).tapReport),
  junit: atTheEnd(async () => (await import('./junit')).junitReport),
  json: atTheEnd(async () => (await import('./json')).jsonReport),
  github: atTheEnd(async () => (await import('./github')).githubAnnotations),
  html: { kind: 'folder', name: 'html', load: async () => (await import('./html')).htmlReport },
  lcov: { kind: 'coverage', name: 'lcov.info', load: async () => (await import('./lcov')).lcovReport },
  cobertura: { kind: 'coverage', name: 'cobertura-coverage.xml', load: async () => (await import('./cobertura')).coberturaReport },
};
