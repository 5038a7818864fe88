// Starts test providers, and asks them what a browser would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startTestIdp } from 'fedcm-mediator/test-idp';
import { afterEach, beforeEach, expect, onTestFinished, vi } from 'vitest';
import { scratchFolder } from './shell.js';

export const DANA = { id: 'dana', name: 'Dana Example', email: 'dana@example.com' };
export const SHOP = { accounts: [DANA], clients: { shop: ['*'] } };

/** Keeps the file's tests away from the user's keys. Each starts with no key folder, unless `keep` is set. */
export function ownKeyFolder({ keep = false } = {}) {
  const scratch = scratchFolder();
  beforeEach(
    () => void vi.stubEnv('FEDCM_KEYS_DIR', join(keep ? scratch : mkdtempSync(join(scratch, 'test-')), 'keys')),
  );
  afterEach(() => void vi.unstubAllEnvs());
  return scratch;
}

export async function startIdp(options) {
  const idp = await startTestIdp({ ...SHOP, ...options });
  onTestFinished(idp.close);
  return idp;
}

/** The messages of the process's warnings, which are then not printed. */
export function watchWarnings() {
  const warnings = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((message) => warnings.push(message));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}

/** Runs `fedcm-mediator idp` on `file`, and resolves to what it prints, with ways to control and to stop it. */
export async function startCommand(content, file, ...args) {
  writeFileSync(file, content);
  const child = spawn(process.execPath, ['dist/kit/cli/main.js', 'idp', file, ...args]);
  const exit = once(child, 'exit');
  let stderr = '';
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  let ended;
  const stop = (signal) => (ended ??= child.kill(signal) && exit);
  onTestFinished(async () => ended ?? expect(await stop()).toEqual([0, null]));
  const failure = exit.then(() => Promise.reject(new Error(`The command ended: ${stderr}`)));
  const printed = JSON.parse((await Promise.race([once(child.stdout, 'data'), failure]))[0]);
  async function control(command, body) {
    const init = body && { method: 'POST', body: JSON.stringify(body) };
    const response = await fetch(`${printed.controlURL}/${command}`, init);
    return { status: response.status, body: await response.json() };
  }
  return { ...printed, control, stop, stderr: () => stderr };
}

/** The headers of a FedCM request from a browser that is logged in to the account. */
export async function headersFor({ origin }, accountId = 'dana') {
  const login = await fetch(`${origin}/session?account=${accountId}`, { redirect: 'manual' });
  const [cookie] = login.headers.get('set-cookie').split(';');
  return { cookie, origin: 'https://shop.example', 'sec-fetch-dest': 'webidentity' };
}

export async function assertion(idp, form) {
  const body = new URLSearchParams({ client_id: 'shop', account_id: 'dana', ...form });
  const headers = await headersFor(idp, body.get('account_id'));
  return (await fetch(`${idp.origin}/fedcm/assertion`, { method: 'POST', headers, body })).json();
}

export const tokenOf = async (idp, form) => (await assertion(idp, form)).token;

export async function accountsOf(idp) {
  const response = await fetch(`${idp.origin}/fedcm/accounts`, { headers: await headersFor(idp) });
  return (await response.json()).accounts;
}

export const keysOf = async ({ jwksURL }) => (await (await fetch(jwksURL)).json()).keys;
