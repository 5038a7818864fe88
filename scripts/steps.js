import { spawnSync } from 'node:child_process';

export const npm = (script) => ['npm', 'run', '--silent', script];
export const vitest = (...args) => ['node', 'node_modules/vitest/vitest.mjs', 'run', ...args];

/** Runs commands in order, and exits at the first that fails. */
export function runSteps(steps, env = {}) {
  for (const [command, ...args] of steps) {
    const { status } = spawnSync(command, args, {
      stdio: 'inherit',
      env: { ...process.env, ...env },
      shell: command === 'npm' && process.platform === 'win32',
    });
    if (status !== 0) process.exit(status ?? 1);
  }
}
