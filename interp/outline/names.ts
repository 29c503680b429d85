/** Qualified names, worked out from the text of a file. */

export function qualify(namespace: string, name: string): string {
  const full = name.startsWith('::') ? name : `${namespace === '::' ? '' : namespace}::${name}`;
  return full.includes(':::') ? full.replace(/:{3,}/g, '::') : full;
}

export function namespaceOf(qualified: string): string {
  return qualified.slice(0, Math.max(qualified.lastIndexOf('::'), 0)) || '::';
}

export function tailOf(name: string): string {
  const at = name.lastIndexOf('::');
  return at < 0 ? name : name.slice(at + 2);
}
