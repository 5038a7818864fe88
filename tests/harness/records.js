// What Chromium's own FedCM did in each test of a file, kept beside that file in `records/`.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';

/** Set by `npm run record`, which runs only Chromium's own FedCM. */
export const IS_RECORDING = process.env.RECORD === '1';

const HOW = 'Run "npm run record".';

export class Records {
  #names = [];
  #stored;
  #made = {};
  #version;

  /** `testFile` is the `import.meta.url` of the file of tests. */
  constructor(testFile) {
    const file = fileURLToPath(testFile);
    const path = join(dirname(file), 'records', basename(file).replace('.test.js', '.json'));
    this.#stored = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : { scenarios: {} };
    if (IS_RECORDING) afterAll(() => this.#save(path));
    else {
      test('each scenario has a record, and each record a scenario', () =>
        expect(Object.keys(this.#stored.scenarios), HOW).toEqual(this.#names));
    }
  }

  add(name) {
    this.#names.push(name);
  }

  of(name) {
    return this.#stored.scenarios[name] ?? expect.fail(`There is no record of "${name}". ${HOW}`);
  }

  /** Takes what the live browser did: it becomes the record, or must equal it. */
  async takeLive(name, browser, seen) {
    [this.#version] = /[\d.]+$/.exec(await browser.version());
    const message = `Chromium ${this.#version} differs from the record of ${this.#stored.chromium}. ${HOW}`;
    if (IS_RECORDING) this.#made[name] = seen;
    else expect(seen, message).toEqual(this.of(name));
  }

  /** A scenario that did not run, or failed, keeps its record if that is of the same version. */
  #save(path) {
    if (!this.#version) return;
    const earlier = this.#stored.chromium === this.#version ? this.#stored.scenarios : {};
    const scenarios = Object.fromEntries(this.#names.map((name) => [name, this.#made[name] ?? earlier[name]]));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${JSON.stringify({ chromium: this.#version, scenarios }, null, 2)}\n`);
  }
}
