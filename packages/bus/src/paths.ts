const OBJECT_PATH = /^(?:\/|(?:\/[A-Za-z0-9_]+)+)$/;

export function isObjectPath(text: string): boolean {
  return OBJECT_PATH.test(text);
}

/** The parent of `/a` is `/`, and so is the parent of `/`. */
export function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/')) || '/';
}

export function leafOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function childOf(path: string, leaf: string): string {
  return path === '/' ? `/${leaf}` : `${path}/${leaf}`;
}

/** Whether `path` is `root` or lies below it. Whole segments count: `/a/bc` is not in `/a/b`. */
export function isWithin(path: string, root: string): boolean {
  if (root === '/' || path === root) return true;
  return path.startsWith(root) && path[root.length] === '/';
}
