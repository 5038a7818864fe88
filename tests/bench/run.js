// Measures the built extension beside the same browser without it, and prints the table of docs/performance.md.
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { startServer } from '../harness/server.js';
import { load } from './load.js';
import { printRow } from './measure.js';
import { memory } from './memory.js';
import { notice, scale, signin } from './sign-in.js';

const PARTS = { signin, notice, load, scale, memory };

function readArguments() {
  try {
    const options = {
      rounds: { type: 'string', default: '11' },
      only: { type: 'string', default: Object.keys(PARTS).join() },
    };
    const { rounds, only } = parseArgs({ options }).values;
    const unknown = only.split(',').find((name) => !Object.hasOwn(PARTS, name));
    if (unknown !== undefined) throw new Error(`There is no part "${unknown}".`);
    if (!/^[1-9]\d*$/.test(rounds)) throw new Error('--rounds must be a whole number above 0.');
    return { rounds: Number(rounds), parts: only.split(',') };
  } catch (error) {
    console.error(`${error.message}\nUsage: npm run bench -- [--only ${Object.keys(PARTS)}] [--rounds 11]`);
    return process.exit(2);
  }
}

const { rounds, parts } = readArguments();
const server = await startServer();
const hardware = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${hardware}. Medians, with the quartiles in brackets.\n`);
printRow('Measure', 'Measured', 'Baseline', 'Result', 'Target');
printRow(...Array(5).fill('---'));
for (const name of parts) await PARTS[name](server, rounds);
server.close();
