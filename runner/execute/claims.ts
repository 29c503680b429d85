/** Which running test file has made which file. See `interp/agent/core/claims.tcl` and `runners/writes.tcl`. */

export class Claims<Owner> {
  private readonly owners = new Map<string, Owner>();
  private readonly waitingFor = new Map<Owner, Owner>();

  /** `deadlock`: the holder is itself waiting, in the end, for this owner. */
  claim(owner: Owner, path: string): 'granted' | 'wait' | 'deadlock' {
    const holder = this.rivalFor(owner, path);
    this.waitingFor.delete(owner);
    if (holder === undefined) {
      this.owners.set(path, owner);
      return 'granted';
    }
    for (let next: Owner | undefined = holder; next; next = this.waitingFor.get(next)) {
      if (next === owner) return 'deadlock';
    }
    this.waitingFor.set(owner, holder);
    return 'wait';
  }

  /** Another who holds this path, a folder that it is in, or a file within it. */
  rivalFor(owner: Owner, path: string): Owner | undefined {
    for (const [held, holder] of this.owners) {
      if (holder === owner) continue;
      if (held === path || held.startsWith(`${path}/`) || path.startsWith(`${held}/`)) return holder;
    }
    return undefined;
  }

  release(owner: Owner): void {
    this.waitingFor.delete(owner);
    for (const [path, holder] of this.owners) if (holder === owner) this.owners.delete(path);
  }
}
