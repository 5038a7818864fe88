// The notice through the desktop's accessibility bus, which is all that a screen reader has of it.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Desk, until } from './desk.js';
import { launchOn } from './launch.js';

async function launchAccessibly(screen, name) {
  const address = `unix:path=${join(screen.folder, 'bus')}`;
  Object.assign(screen.env, { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: screen.folder });
  screen.spawn('dbus-daemon', ['--session', `--address=${address}`]);
  // Turns on what a screen reader does when it starts.
  const turnOn = ['/org/a11y/bus', 'org.freedesktop.DBus.Properties.Set', 'string:org.a11y.Status', 'string:IsEnabled'];
  await until(() =>
    screen.run('dbus-send', '--print-reply', '--dest=org.a11y.Bus', ...turnOn, 'variant:boolean:true').catch(() => ''),
  );
  launchOn(screen, name, { isAccessible: true });
}

test.runIf(process.platform === 'linux').for(BROWSERS)(
  '%s: a screen reader finds the card and presses its buttons, in a modal dialog too',
  FULL_ONLY,
  async (name) => {
    const desk = await Desk.start(name, { launch: (screen) => launchAccessibly(screen, name) });
    onTestFinished(() => desk.screen.stop());
    await desk.welcomed();
    const script = [process.env.PYTHON ?? '/usr/bin/python3', join(import.meta.dirname, 'screen-reader.py')];
    // A page that changes while it is being read fails that reading.
    const read = () => desk.screen.run(...script).then(JSON.parse, () => undefined);
    // Firefox finds out what an element can do only after it has first been asked.
    const press = (label) => until(() => desk.screen.run(...script, label).catch(() => ''));
    const sentence = 'Sign in with localhost, on 127.0.0.1. Press Alt+Shift+L to open the prompt.';
    const labels = { announced: [sentence], buttons: [sentence, 'Close'] };

    const waiting = await desk.visit({ hasStatus: false });
    waiting.idp.configure({ latency: 20_000 });
    await desk.screen.keys('F2');
    await expect.poll(() => waiting.idp.requests).not.toEqual([]);
    await expect.poll(read).toEqual({ announced: [], buttons: [] });

    const site = await desk.visit();
    await desk.screen.keys('F2');
    await expect.poll(read).toEqual(labels);
    await press('Close');
    await expect.poll(() => site.seen('result')).toEqual(['NetworkError']);
    await desk.screen.type('on');
    await expect.poll(() => site.seen('typed').at(-1)).toBe('on');
    expect(site.seen('clicked')).toEqual([]);
    // The press is over, so the page gets the keyboard's clicks again.
    await desk.screen.keys('shift+Tab', 'space');
    await desk.finishSignIn();

    await desk.visit({ query: 'with=modal' });
    await desk.screen.keys('F2');
    await expect.poll(read).toEqual(labels);
    await press('Sign in with');
    await desk.finishSignIn();
  },
);
