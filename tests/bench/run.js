// Measures the built extension beside the same browser without it, and prints the table of docs/performance.md.
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { startServer } from '../harness/server.js';
import { awake } from './awake.js';
import { idle } from './idle.js';
import { load } from './load.js';
import { memory } from './memory.js';
import { button, notice, scale, signin } from './sign-in.js';

const PARTS = { signin, button, notice, load, awake, idle, scale, memory };

/** The others are for a change that could make state or memory grow. */
const BY_DEFAULT = ['signin', 'button', 'notice', 'load', 'awake', 'idle'];

function readArguments() {
  try {
    const options = {
      rounds: { type: 'string', default: '9' },
      only: { type: 'string', default: BY_DEFAULT.join() },
    };
    const { rounds, only } = parseArgs({ options }).values;
    const unknown = only.split(',').find((name) => !Object.hasOwn(PARTS, name));
    if (unknown !== undefined) throw new Error(`There is no part "${unknown}".`);
    if (!/^[1-9]\d*$/.test(rounds)) throw new Error('--rounds must be a whole number above 0.');
    return { rounds: Number(rounds), parts: only.split(',') };
  } catch (error) {
    console.error(`${error.message}\nUsage: npm run bench -- [--only ${Object.keys(PARTS)}] [--rounds 9]`);
    return process.exit(2);
  }
}

const { rounds, parts } = readArguments();
const needsProc = parts.find((name) => ['load', 'awake', 'idle'].includes(name));
if (needsProc && process.platform !== 'linux') {
  console.error(`The part "${needsProc}" reads /proc, and needs Linux. Name the others with --only.`);
  process.exit(2);
}

const server = await startServer();
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB\n`);
printRow('Measure', 'Chromium', 'Firefox');
printRow('---', '---', '---');
for (const name of parts) {
  const rows = new Map();
  const note = (label, browser, cell) => rows.set(label, { ...rows.get(label), [browser]: cell });
  await PARTS[name]({ server, rounds, note });
  for (const [label, { chromium = '', firefox = '' }] of rows) printRow(label, chromium, firefox);
}
server.close();
