import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function lookAt(path: string): ReturnType<typeof lstatSync> {
  return lstatSync(path, { throwIfNoEntry: false });
}

/**
 * Writes files, by relative path, into a folder that need not exist. If any of the paths is taken, it throws and writes
 * none.
 */
export function writeNewFiles(folder: string, files: Readonly<Record<string, string>>): void {
  const paths = Object.keys(files);
  // A symbolic link in place of a subfolder counts as taken, since the files would be written somewhere else.
  const subfolders = [...new Set(paths.map(dirname))].filter((path) => path !== '.');
  const blocked = subfolders.filter((path) => lookAt(join(folder, path))?.isDirectory() === false);
  const inTheWay = [
    ...blocked,
    ...paths.filter((path) => !blocked.includes(dirname(path)) && lookAt(join(folder, path))),
  ];
  if (inTheWay.length > 0) {
    throw new Error(
      `${JSON.stringify(folder)} already has ${inTheWay.join(', ')}, so nothing was written. Name another folder.`,
    );
  }
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, { flag: 'wx' });
  }
}
