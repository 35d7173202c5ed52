import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function lookAt(path: string): ReturnType<typeof lstatSync> {
  return lstatSync(path, { throwIfNoEntry: false });
}

/** Writes files, by relative path, into a folder that need not exist. If anything is in the way, it writes none. */
export function writeNewFiles(folder: string, files: Readonly<Record<string, string>>): void {
  const paths = Object.keys(files);
  // A link in the place of a subfolder is in the way too: it would take the files somewhere else.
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
