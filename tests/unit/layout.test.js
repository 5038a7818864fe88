import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const entries = (folder) => readdirSync(folder, { withFileTypes: true });
const foldersIn = (folder) =>
  entries(folder).flatMap((entry) => (entry.isDirectory() ? `${folder}/${entry.name}/` : []));

test('the layout in docs/architecture.md names the folders of lib, and no others', () => {
  const named = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| (`lib\/.*?) \|/gm)].flatMap(([, cell]) =>
    cell.replaceAll('`', '').split(', '),
  );
  expect(named.sort()).toEqual([...foldersIn('lib'), ...foldersIn('lib/platform')].sort());
});

test('each folder of the platform layer has a face, and tells the browsers apart in one file', () => {
  expect(entries('lib/platform').filter((entry) => !entry.isDirectory())).toEqual([]);
  for (const folder of foldersIn('lib/platform')) {
    const files = readdirSync(folder);
    expect(files, folder).toContain('index.ts');
    const branching = files.filter(
      (file) =>
        !['by-browser.ts', 'index.ts'].includes(file) &&
        /IS_FIREFOX|env\.FIREFOX/.test(readFileSync(folder + file, 'utf8')),
    );
    expect(branching, folder).toEqual([]);
  }
});
