// A virtual screen with a window manager. Input is real, and all that a test knows of it comes from its pixels.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { poll } from '../../dist/lib/shared/async/poll.js';
import { Picture } from './picture.js';

export const SIZE = { width: 1280, height: 860 };

/** Each command takes the path of its configuration last. */
const MANAGERS = {
  stacking: {
    command: ['openbox', '--config-file'],
    config: `<openbox_config xmlns="http://openbox.org/3.4/rc">
<theme><animateIconify>no</animateIconify></theme>
<mouse><context name="Client"><mousebind button="Left" action="Press">
<action name="Focus"/><action name="Raise"/></mousebind></context></mouse></openbox_config>`,
  },
  tiling: {
    command: ['i3', '-c'],
    config: '# i3 config file (v4)\nfocus_follows_mouse no\nfor_window [class=".*"] floating disable\n',
  },
};

/** Ends a process that leads a group, and the rest of the group with it. */
async function stopProcess(child) {
  const exited = child.exitCode === null && child.signalCode === null && once(child, 'exit');
  try {
    process.kill(-child.pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
  await exited;
}

export class Screen {
  #server;
  #children = [];

  static async start(manager = 'stacking', { width, height } = SIZE) {
    const screen = Object.assign(new Screen(), { folder: mkdtempSync(join(tmpdir(), 'fedcm-desktop-')) });
    const geometry = `${width}x${height}x24`;
    const options = ['-displayfd', '1', '-screen', '0', geometry, '-fbdir', screen.folder, '-nolisten', 'tcp'];
    // In our own process group, so that Ctrl+C ends it, and with it every program on the screen.
    screen.#server = spawn('Xvfb', [...options, '-noreset', '-nocursor'], { stdio: ['ignore', 'pipe', 'ignore'] });
    const [number] = await once(screen.#server.stdout, 'data');
    screen.env = { PATH: process.env.PATH, HOME: screen.folder, LANG: 'C.UTF-8', DISPLAY: `:${String(number).trim()}` };
    const { command, config } = MANAGERS[manager];
    writeFileSync(join(screen.folder, 'manager'), config);
    screen.spawn(command[0], [command[1], join(screen.folder, 'manager')], { XDG_RUNTIME_DIR: screen.folder });
    if (!(await screen.#ask('-m'))) throw new Error('The window manager did not start.');
    return screen;
  }

  spawn(command, args, env) {
    const child = spawn(command, args, {
      env: { ...this.env, ...env },
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    child.stdout.resume();
    this.#children.unshift(child);
    return child;
  }

  async run(command, ...args) {
    return (await promisify(execFile)(command, args.map(String), { env: this.env })).stdout;
  }

  /** `wmctrl` fails until the window manager is up, and if a window closes while it asks. */
  #ask = (option) => poll(20_000, () => this.run('wmctrl', option).catch(() => undefined));

  look = () => new Picture(readFileSync(join(this.folder, 'Xvfb_screen0')));

  keys = (...keys) => this.run('xdotool', 'key', '--delay', 60, ...keys);

  type = (text, delay = 15) => this.run('xdotool', 'type', '--delay', delay, '--', text);

  /** In two steps, as no hand lands on a spot without moving. */
  move = ({ x, y }) => this.run('xdotool', 'mousemove', x - 3, y - 2, 'sleep', 0.1, 'mousemove', x, y, 'sleep', 0.1);

  async click(point) {
    await this.move(point);
    await this.run('xdotool', 'click', 1);
  }

  /** `{ id, x, y, width, height, title }` of each window, oldest first. */
  async windows() {
    const list = await this.#ask('-lG');
    return [...list.matchAll(/^(\S+) +\S+ +(\S+) +(\S+) +(\S+) +(\S+) +\S+ ?(.*)$/gm)].map(([, ...fields]) => {
      const [id, x, y, width, height] = fields.map(Number);
      return { id, x, y, width, height, title: fields[5] };
    });
  }

  /** A window's edges, with the frame that the window manager has put around it. */
  async outerBounds(id) {
    const info = await this.run('xwininfo', '-id', id, '-stats', '-wm');
    const number = (label) => Number(new RegExp(`${label}: +(-?\\d+)`).exec(info)[1]);
    const frame = /Frame extents: (.*)/.exec(info)?.[1].split(', ').map(Number) ?? [0, 0, 0, 0];
    const [x, y] = [number('Absolute upper-left X'), number('Absolute upper-left Y')];
    const [right, bottom] = [x + number('Width') + frame[1], y + number('Height') + frame[3]];
    return { left: x - frame[0], top: y - frame[2], right, bottom };
  }

  focusedWindow = () => this.run('xdotool', 'getactivewindow').then(Number, () => undefined);

  async stop() {
    for (const child of this.#children) await stopProcess(child);
    // Asked to, the X server removes its socket and its lock.
    if (this.#server.kill()) await once(this.#server, 'exit');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
