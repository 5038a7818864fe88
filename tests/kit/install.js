// The package as its users get it, and the examples of its manual.
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, inject, vi } from 'vitest';
import { succeed } from './shell.js';

export const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

export const PAGES = ['automation', 'test-provider', 'automation-reference'];
export const codeBlocks = (markdown) =>
  [...markdown.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));
export const examples = (wanted, pages = PAGES) =>
  pages
    .flatMap((page) => codeBlocks(readFileSync(`docs/${page}.md`, 'utf8')))
    .flatMap(({ language, code }) => (language === wanted ? code : []));
export const uses = (library) => (code) => code.includes(`from '${library}'`);

/** The working tree as a repository of its own, so that nothing rebuilds what other tests are using. */
export async function copyOfSource(scratch) {
  const source = join(scratch, 'source');
  const files = (await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])).split('\0');
  for (const file of files.filter((name) => name && existsSync(name))) cpSync(file, join(source, file));
  const git = (...args) =>
    succeed('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd: source });
  for (const args of [['init'], ['add', '--all'], ['commit', '--message=Copy']]) await git(...args);
  symlinkSync(resolve('node_modules'), join(source, 'node_modules'));
  return source;
}

/** The path of what `npm pack` makes. The first test file that asks packs it, and the others wait for that. */
export async function packTarball(scratch) {
  const folder = join(inject('runFolder'), 'packed');
  const [tarball, failure] = [join(folder, `fedcm-mediator-${version}.tgz`), join(folder, 'failure')];
  const isFirst = mkdirSync(folder, { recursive: true }) !== undefined;
  if (isFirst) {
    try {
      const source = await copyOfSource(scratch);
      renameSync(join(source, (await succeed('npm', ['pack', '--silent'], { cwd: source })).trim()), tarball);
    } catch (error) {
      writeFileSync(failure, String(error));
    }
  }
  await vi.waitUntil(() => existsSync(tarball) || existsSync(failure), { timeout: 280_000, interval: 200 });
  if (existsSync(failure)) throw new Error(readFileSync(failure, 'utf8'));
  return tarball;
}

/** In a new, empty project. A library without `@version` gets the version in our lock file. */
export async function installIn(cwd, spec, libraries) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  const locked = JSON.parse(readFileSync('package-lock.json', 'utf8')).packages;
  const specs = libraries.map((library) =>
    library.includes('@', 1) ? library : `${library}@${locked[`node_modules/${library}`].version}`,
  );
  await succeed('npm', ['install', '--prefer-offline', spec, ...specs], { cwd });
  expect(await succeed('npx', ['--no', '--', 'fedcm-mediator', '--version'], { cwd })).toBe(`${version}\n`);
  return cwd;
}
