// What the tests of the example shop share.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './shell.js';

/** The code blocks of a page of the docs, each with the file of an example that the page last linked to. */
export function blocksOfPage(name) {
  const page = readFileSync(`docs/${name}.md`, 'utf8');
  return [...page.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    file: [...page.slice(0, index).matchAll(/\]\(\.\.\/(examples\/[^)]+)\)/g)].at(-1)?.[1],
  }));
}

/** Runs TypeScript on types/page.ts in that project, resolving as Node does and then as a bundler does. */
export async function compilePage(tsc, project) {
  const cwd = join(project, 'page');
  cpSync('tests/kit/types/page.ts', join(cwd, 'page.mts'));
  const compilerOptions = { noEmit: true, strict: true, target: 'es2022', types: [] };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const compile = (module, resolution) =>
    run('node', [tsc, '--module', module, '--moduleResolution', resolution], { cwd });
  return [await compile('nodenext', 'nodenext'), await compile('esnext', 'bundler')];
}

export const NO_ERRORS = { status: 0, stdout: '', stderr: '' };
