/** The few remote commands that load an unpacked extension, so that the command line needs no automation library. */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { poll } from '../../lib/shared/async/poll.ts';
import type { Settings } from '../../lib/shared/settings.ts';
import { CONTROL_PAGE, EXTENSION_API } from '../automation/adapter.ts';
import type { Workspace } from '../machine/workspace.ts';

interface Start {
  url: string;
  settings: Partial<Settings>;
}

const START_TIMEOUT_MS = 60_000;

/**
 * Remote control makes `navigator.webdriver` true, so by default passive prompts would open as windows, as they do for
 * tests. A person uses this browser, so ask for the notice.
 */
const setUp = (settings: Start['settings']) => `location.pathname === '${CONTROL_PAGE}' && ${EXTENSION_API}.runtime
  .sendMessage(${JSON.stringify({ command: 'setSettings', change: { passivePrompts: 'notice', ...settings } })})
  .then((reply) => reply.error ?? 'result' in reply)`;

/** `evaluate` fails or gives false until the extension's page has loaded. It gives text if the settings are refused. */
async function actAsForAPerson(
  settings: Start['settings'],
  navigate: () => Promise<unknown>,
  evaluate: (expression: string) => Promise<unknown>,
) {
  const attempt = async () => (await evaluate(setUp(settings)).catch(() => false)) || undefined;
  const done = await poll(START_TIMEOUT_MS, () => navigate().then(() => poll(2000, attempt)));
  if (!done) throw new Error('The extension did not start.');
  if (done !== true) throw new Error(`The extension refused its settings: ${done}.`);
}

/** Splits a stream into JSON messages. `frame` gives the start and end of the first, and where the rest begins. */
async function* messages(stream: Readable, frame: (buffer: Buffer) => [number, number, number] | undefined) {
  let buffer = Buffer.alloc(0);
  for await (const chunk of stream) {
    buffer = Buffer.concat([buffer, chunk]);
    for (let found = frame(buffer); found; found = frame(buffer)) {
      const text = buffer.subarray(found[0], found[1]).toString();
      buffer = buffer.subarray(found[2]);
      yield JSON.parse(text);
    }
  }
  throw new Error('The browser closed the connection.');
}

/** Over the DevTools pipe, which also works in branded Chrome, where --load-extension does not. */
export async function setUpChromium(
  child: ChildProcess,
  { extension, origin }: Workspace,
  { url, settings }: Start,
): Promise<void> {
  const [input, output] = [child.stdio[3] as Writable, child.stdio[4] as Readable];
  input.on('error', () => {});
  const replies = messages(output, (buffer) =>
    buffer.includes(0) ? [0, buffer.indexOf(0), buffer.indexOf(0) + 1] : undefined,
  );
  async function send(method: string, params = {}, sessionId?: string) {
    input.write(`${JSON.stringify({ id: 1, method, params, sessionId })}\0`);
    for (;;) {
      const { id, error, result } = (await replies.next()).value;
      if (error) throw new Error(`${method} failed: ${error.message}`);
      if (id) return result;
    }
  }
  const blank = await poll(START_TIMEOUT_MS, async () => {
    const { targetInfos } = await send('Target.getTargets');
    return targetInfos.find(({ type }: { type: string }) => type === 'page');
  });
  await send('Extensions.loadUnpacked', { path: extension });
  const { targetId } = blank ?? (await send('Target.createTarget', { url: 'about:blank' }));
  const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
  await actAsForAPerson(
    settings,
    () => send('Page.navigate', { url: origin + CONTROL_PAGE }, sessionId),
    async (expression) => (await send('Runtime.evaluate', { expression, awaitPromise: true }, sessionId)).result.value,
  );
  await send('Target.createTarget', { url });
  await send('Target.closeTarget', { targetId });
}

/** Over Marionette, whose port is closed again afterwards. */
export async function setUpFirefox(
  child: ChildProcess,
  profile: string,
  { extension, origin }: Workspace,
  { url, settings }: Start,
): Promise<void> {
  const port = await poll(START_TIMEOUT_MS, async () => {
    if (child.exitCode !== null) return 0;
    return Number(await readFile(join(profile, 'MarionetteActivePort'), 'utf8').catch(() => '')) || undefined;
  });
  if (!port) throw new Error('Firefox did not start.');
  const socket = connect(port, '127.0.0.1');
  await once(socket, 'connect');
  const replies = messages(socket, (buffer) => {
    const start = buffer.indexOf(':') + 1;
    const end = start + Number(buffer.subarray(0, start - 1).toString());
    return start > 0 && buffer.length >= end ? [start, end, end] : undefined;
  });
  async function send(command: string, params = {}) {
    const text = JSON.stringify([0, 1, command, params]);
    socket.write(`${Buffer.byteLength(text)}:${text}`);
    const [, , error, result] = (await replies.next()).value;
    if (error) throw new Error(`${command} failed: ${error.message}`);
    return result;
  }
  try {
    await replies.next();
    await send('WebDriver:NewSession', { pageLoadStrategy: 'none' });
    await send('Addon:Install', { path: extension, temporary: true });
    await actAsForAPerson(
      settings,
      () => send('WebDriver:Navigate', { url: origin + CONTROL_PAGE }),
      async (expression) => (await send('WebDriver:ExecuteScript', { script: `return ${expression}`, args: [] })).value,
    );
    await send('WebDriver:Navigate', { url });
    await send('Marionette:AcceptConnections', { value: false });
  } finally {
    socket.destroy();
  }
}
