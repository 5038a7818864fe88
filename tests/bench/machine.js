// What the machine is doing, seen from outside the browsers.
import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const QUIET = { forMs: 300, busyMs: 30, patienceMs: 6000 };

const busyMs = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);

/** Waits until the browsers have tidied up after the last sample, as they would have before a real sign-in. */
export async function untilQuiet() {
  for (const end = Date.now() + QUIET.patienceMs; Date.now() < end; ) {
    const before = busyMs();
    await sleep(QUIET.forMs);
    if (busyMs() - before <= QUIET.busyMs) return;
  }
}

/** Processes and threads end while we look. */
function unlessGone(read) {
  try {
    return read();
  } catch (error) {
    if (error.code === 'ENOENT' || error.code === 'ESRCH') return [];
    throw error;
  }
}

function processesUnder(root) {
  const parents = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((id) =>
      unlessGone(() => [[id, readFileSync(`/proc/${id}/stat`, 'utf8').split(') ').at(-1).split(' ')[1]]]),
    );
  const found = new Set([String(root)]);
  for (const parent of found) for (const [id, of] of parents) if (of === parent) found.add(id);
  return [...found];
}

/** For each thread of a browser: the nanoseconds that it has run, and how often it was given a core. */
function readThreads(browser) {
  const threads = processesUnder(browser.process().pid).flatMap((id) =>
    unlessGone(() => readdirSync(`/proc/${id}/task`)).flatMap((thread) =>
      unlessGone(() => [[thread, readFileSync(`/proc/${id}/task/${thread}/schedstat`, 'utf8').split(' ').map(Number)]]),
    ),
  );
  return new Map(threads);
}

/** The memory of a browser's processes in MB, with each shared page divided among those that have it (PSS). */
export function readMemory(browser) {
  const sizeOf = (id) => /^Pss: +(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))?.[1] ?? 0;
  const sizes = processesUnder(browser.process().pid).flatMap((id) => unlessGone(() => sizeOf(id)));
  return sizes.reduce((sum, kB) => sum + kB / 1000, 0);
}

/** Returns a function that gives what all of a browser's processes have used since. A thread that ends is missed. */
export function watchUsage(browser) {
  const before = readThreads(browser);
  return () => {
    const usage = { cpu: 0, wakeUps: 0 };
    for (const [thread, [ran, , turns]] of readThreads(browser)) {
      const [ranBefore, , turnsBefore] = before.get(thread) ?? [0, 0, 0];
      usage.cpu += (ran - ranBefore) / 1e6;
      usage.wakeUps += turns - turnsBefore;
    }
    return usage;
  };
}
