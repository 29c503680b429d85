/** Every reporter, by the name that `--reporter` takes. Each is loaded only when it is used. */
import { prettyReporter } from './pretty';
import type { Reporter } from './reporter';

export const REPORTERS: Record<string, Reporter> = {
  pretty: { kind: 'text', open: prettyReporter },
  tap: { kind: 'text', open: () => ({ report: async (run) => (await import('./tap')).tapReport(run) }) },
  junit: {
    kind: 'text',
    open: () => ({ report: async (run) => (await import('./junit')).junitReport(run) }),
  },
  json: { kind: 'text', open: () => ({ report: async (run) => (await import('./json')).jsonReport(run) }) },
  github: {
    kind: 'text',
    open: () => ({
      report: async (run) =>
        (await import('./github')).githubAnnotations(run, process.env.GITHUB_WORKSPACE || undefined),
    }),
  },
  html: { kind: 'folder', name: 'html', load: async () => (await import('./html')).htmlReport },
  lcov: {
    kind: 'coverage',
    name: 'lcov.info',
    load: async () => (await import('./coverage-formats')).lcovReport,
  },
  cobertura: {
    kind: 'coverage',
    name: 'cobertura-coverage.xml',
    load: async () => (await import('./coverage-formats')).coberturaReport,
  },
};
