/** Which running test file has made which file. See `interp/agent/core/claims.tcl`. */

export class Claims<Owner> {
  private readonly owners = new Map<string, Owner>();
  private readonly waitingFor = new Map<Owner, Owner>();

  /** `deadlock`: the holder is itself waiting, in the end, for this owner. */
  claim(owner: Owner, path: string): 'granted' | 'wait' | 'deadlock' {
    const holder = this.owners.get(path) ?? owner;
    this.waitingFor.delete(owner);
    if (holder === owner) {
      this.owners.set(path, owner);
      return 'granted';
    }
    for (let next: Owner | undefined = holder; next; next = this.waitingFor.get(next)) {
      if (next === owner) return 'deadlock';
    }
    this.waitingFor.set(owner, holder);
    return 'wait';
  }

  release(owner: Owner): void {
    this.waitingFor.delete(owner);
    for (const [path, holder] of this.owners) if (holder === owner) this.owners.delete(path);
  }
}
