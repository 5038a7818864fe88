// Bundles the files in pages/ with their libraries. These are development builds, which warn of more.
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { rolldown } from 'rolldown';

const REACT_18 = { react: 'react-18', 'react-dom': 'react-dom-18' };

const svelte = (generate) => ({
  name: 'svelte',
  load: {
    filter: { id: /\.svelte$/ },
    async handler(filename) {
      const { compile } = await import('svelte/compiler');
      return compile(await readFile(filename, 'utf8'), { filename, generate, dev: true }).js.code;
    },
  },
});

async function build(file, side, { react }) {
  const bundler = await rolldown({
    input: resolve(import.meta.dirname, 'pages', file),
    tsconfig: false,
    logLevel: 'silent',
    plugins: [svelte(side)],
    platform: side === 'client' ? 'browser' : 'node',
    resolve: {
      alias: react === 18 ? REACT_18 : {},
      conditionNames: ['development', side === 'client' ? 'browser' : 'node'],
    },
    transform: { define: { 'process.env.NODE_ENV': '"development"' } },
  });
  const format = side === 'client' ? 'iife' : 'cjs';
  const { output } = await bundler.generate({ format, name: 'app', codeSplitting: false });
  await bundler.close();
  return output[0].code;
}

const built = new Map();

function buildOnce(...args) {
  const key = JSON.stringify(args);
  if (!built.has(key)) built.set(key, build(...args));
  return built.get(key);
}

/** A script that gives a page the file's exports, as the global `app`. `react: 18` takes that version in place of 19. */
export const forBrowser = (file, { react } = {}) => buildOnce(file, 'client', { react });

/** The file's exports, in Node. */
export async function forServer(file, { react } = {}) {
  const exports = {};
  const code = await buildOnce(file, 'server', { react });
  compileFunction(code, ['exports', 'require'])(exports, process.getBuiltinModule);
  return exports;
}
