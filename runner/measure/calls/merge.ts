/** Adds up call graphs. */
import { compareText } from '../../model/order';
import type { CallEdge, CallGraph } from '../../model/recordings';

function mergeSites(sites: CallEdge['sites']): CallEdge['sites'] {
  const merged: CallEdge['sites'] = [];
  for (const site of sites.sort((a, b) => compareText(a.file, b.file) || a.line - b.line)) {
    const last = merged.at(-1);
    if (last?.file === site.file && last.line === site.line) last.calls += site.calls;
    else merged.push({ ...site });
  }
  return merged;
}

/** One graph may hold an edge several times, and in any order. */
export function mergeCalls(graphs: CallGraph[]): CallGraph {
  const all = graphs
    .flatMap(({ edges }) => edges)
    .sort((a, b) => compareText(a.caller, b.caller) || compareText(a.callee, b.callee));
  const edges: CallEdge[] = [];
  for (const edge of all) {
    const last = edges.at(-1);
    if (last?.caller === edge.caller && last.callee === edge.callee) {
      last.calls += edge.calls;
      for (const site of edge.sites) last.sites.push(site);
    } else edges.push({ ...edge, sites: [...edge.sites] });
  }
  return { edges: edges.map((edge) => ({ ...edge, sites: mergeSites(edge.sites) })) };
}
