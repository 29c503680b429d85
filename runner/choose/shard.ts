/** `--shard I/N`. The split rests on the sorted paths alone, since machines share nothing else for certain. */
import { digestOf } from '../files/digests';
import type { Shard } from '../model/run';
import type { Settings } from '../config/settings';

/** Files are dealt out in turn, so neighbours, which tend to be alike in length, go to different shards. */
export function filesOfShard(suite: string[], shard: Settings['shard']): string[] {
  return shard ? suite.filter((_, at) => at % shard.count === shard.index - 1) : suite;
}

export function describeShard(suite: string[], { index, count }: NonNullable<Settings['shard']>): Shard {
  return { index, count, suite: digestOf(suite) };
}
