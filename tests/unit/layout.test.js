import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const entries = (folder) => readdirSync(folder, { withFileTypes: true });
const foldersIn = (folder) =>
  entries(folder).flatMap((entry) => (entry.isDirectory() ? `${folder}/${entry.name}/` : []));

test('the layout in docs/architecture.md names the folders of lib, and no others', () => {
  const named = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| (`lib\/.*?) \|/gm)].flatMap(([, cell]) =>
    cell.replaceAll('`', '').split(', '),
  );
  expect(named.sort()).toEqual(
    ['lib', 'lib/in-page', 'lib/platform', 'lib/shared', 'lib/tools'].flatMap(foldersIn).sort(),
  );
});

const platformFiles = foldersIn('lib/platform').flatMap((folder) =>
  readdirSync(folder).flatMap((file) => (file.endsWith('.d.ts') ? [] : folder + file)),
);

test('each folder of the platform layer has an index.ts for the others to import', () => {
  expect(entries('lib/platform').filter((entry) => !entry.isDirectory())).toEqual([]);
  for (const folder of foldersIn('lib/platform')) expect(readdirSync(folder), folder).toContain('index.ts');
});

test('every module of the platform layer can be imported without a browser', async () => {
  for (const file of platformFiles) await import(/* @vite-ignore */ `../../${file}`);
});

test('no module of the platform layer keeps state of its own', () => {
  const state = /^(export )?(let |const \w+(: [^=]+)? = (new |create[A-Z]|\[\];))|^ +static /m;
  expect(platformFiles.filter((file) => state.test(readFileSync(file, 'utf8')))).toEqual([]);
});
