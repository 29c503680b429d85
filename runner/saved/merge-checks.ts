/** Refuses saved runs whose sum would not be one whole run, and finds the shards that are missing. */
import type { Shard } from '../model/run';
import type { Part, SavedRun } from '../model/saved-run';
import { UserError } from '../model/user-error';

/** Remembers what the runs so far said of each name, and which run said it. */
type Claims<T> = Map<string, { value: T; place: string }>;

function setting(flag: string, value: string): string {
  return value === '' ? `without ${flag}` : value === 'on' ? `with ${flag}` : `with ${flag} ${value}`;
}

function refuse(first: string, second: string, because: string): never {
  throw new UserError(`cannot merge ${first} and ${second}: ${because}`);
}

export class MergeChecks {
  private readonly ids = new Map<string, string>();
  private readonly shards = new Map<number, string>();
  private readonly testFiles = new Map<string, string>();
  private readonly settings: Claims<string> = new Map();
  private readonly used: Claims<string> = new Map();
  private readonly unused: Claims<string> = new Map();
  private readonly texts: Claims<string> = new Map();
  private split?: { shard: Shard; suite: string[]; place: string };

  /** Throws a UserError if the run does not belong with those before it. `place` is what the user called it. */
  admit(saved: SavedRun, place: string): void {
    for (const { shard } of saved.parts) if (shard) this.admitShard(shard, saved.suite, place);
    for (const { id } of saved.parts) {
      const other = this.ids.get(id);
      if (other !== undefined) refuse(other, place, 'they hold the same run, which would count twice.');
      this.ids.set(id, place);
    }
    this.admitSettings(saved.measuring, place);
    if (saved.parts.some(({ shard }) => shard)) this.admitSettings(saved.running, place);
    this.admitSources(saved, place);
    // Commands that were covered one by one may well have run the same test file.
    if (saved.parts.some(({ command }) => command === 'cover')) return;
    for (const { path } of saved.run.files) {
      const other = this.testFiles.get(path);
      if (other !== undefined) refuse(other, place, `both ran ${path}, which can have only one verdict.`);
      this.testFiles.set(path, place);
    }
  }

  private admitShard(shard: Shard, suite: string[], place: string): void {
    const { index, count } = shard;
    const first = (this.split ??= { shard, suite, place });
    if (first.shard.count !== count)
      refuse(
        first.place,
        place,
        `the first is one of ${first.shard.count} shards, the second one of ${count}.`,
      );
    if (first.shard.suite !== shard.suite) {
      const [ours, theirs] = [new Set(first.suite), new Set(suite)];
      const odd = [...ours, ...theirs].find((path) => ours.has(path) !== theirs.has(path));
      const example = odd === undefined ? '' : ` Only ${ours.has(odd) ? first.place : place} has ${odd}.`;
      refuse(first.place, place, `they are shards of different sets of test files.${example}`);
    }
    const other = this.shards.get(index);
    if (other !== undefined) refuse(other, place, `shard ${index}/${count} is repeated: both hold it.`);
    this.shards.set(index, place);
  }

  private admitSettings(settings: Record<string, string>, place: string): void {
    for (const [flag, value] of Object.entries(settings)) {
      const other = this.settings.get(flag) ?? { value, place };
      if (other.value !== value)
        refuse(
          other.place,
          place,
          `the first ran ${setting(flag, other.value)}, the second ${setting(flag, value)}.`,
        );
      this.settings.set(flag, other);
    }
  }

  /** A file that no run used may differ. */
  private admitSources({ used, unused, run }: SavedRun, place: string): void {
    const admit = (entries: [string, string][], own: Claims<string>, ...others: Claims<string>[]): void => {
      for (const [path, value] of entries) {
        for (const claims of others) {
          const other = claims.get(path);
          if (other && other.value !== value)
            refuse(other.place, place, `they are runs of different source: ${path} differs.`);
        }
        if (!own.has(path)) own.set(path, { value, place });
      }
    };
    admit(Object.entries(used), this.used, this.used, this.unused);
    admit(Object.entries(unused), this.unused, this.used);
    // A file that changed during its run has no digest, but its counts must still fit one text.
    const measured = Object.entries(run.coverage?.files ?? {});
    admit(
      measured.map(([path, { text }]) => [path, text]),
      this.texts,
      this.texts,
    );
  }
}

/** Names the shards that are not among the parts. */
export function missingShardProblem(parts: Part[]): string | undefined {
  const shards = parts.flatMap(({ shard }) => shard ?? []);
  const count = shards[0]?.count ?? 0;
  const present = new Set(shards.map(({ index }) => index));
  const absent = count - present.size;
  if (absent === 0) return undefined;
  const named: string[] = [];
  for (let index = 1; named.length < Math.min(absent, 20); index++)
    if (!present.has(index)) named.push(`${index}/${count}`);
  const more = absent > named.length ? ` and ${absent - named.length} more` : '';
  return `The run is incomplete: ${absent === 1 ? `shard ${named[0]} is` : `shards ${named.join(', ')}${more} are`} missing.`;
}
