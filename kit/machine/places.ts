/** Where each system keeps its browsers. */
import { posix, win32 } from 'node:path';
import type { BrowserName } from '../extension.ts';

export interface Machine {
  platform: NodeJS.Platform;
  env: Record<string, string | undefined>;
  home: string;
}

interface Product {
  commands: string[];
  /** The bundle's name, and its executable's if that differs. */
  mac: [bundle: string, executable?: string];
  /** Under a folder of programs. */
  windows: string;
  flatpak: string;
}

/** In order of preference. Brave is last, as it has no FedCM of its own to compare with. */
const PRODUCTS: Record<BrowserName, Product[]> = {
  chromium: [
    {
      commands: ['chromium', 'chromium-browser'],
      mac: ['Chromium'],
      windows: 'Chromium/Application/chrome.exe',
      flatpak: 'org.chromium.Chromium',
    },
    {
      commands: ['google-chrome', 'google-chrome-stable', 'chrome'],
      mac: ['Google Chrome'],
      windows: 'Google/Chrome/Application/chrome.exe',
      flatpak: 'com.google.Chrome',
    },
    {
      commands: ['microsoft-edge', 'microsoft-edge-stable', 'msedge'],
      mac: ['Microsoft Edge'],
      windows: 'Microsoft/Edge/Application/msedge.exe',
      flatpak: 'com.microsoft.Edge',
    },
    {
      commands: ['brave-browser', 'brave'],
      mac: ['Brave Browser'],
      windows: 'BraveSoftware/Brave-Browser/Application/brave.exe',
      flatpak: 'com.brave.Browser',
    },
  ],
  firefox: [
    {
      commands: ['firefox', 'firefox-esr'],
      mac: ['Firefox', 'firefox'],
      windows: 'Mozilla Firefox/firefox.exe',
      flatpak: 'org.mozilla.firefox',
    },
  ],
};

/** Windows ignores the case of a variable's name. */
export const variable = ({ env, platform }: Machine, name: string) =>
  env[name] ??
  (platform === 'win32' ? Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1] : undefined);

/** The files that a command may mean. */
export function onPath(command: string, machine: Machine): string[] {
  const isWindows = machine.platform === 'win32';
  const { join, delimiter } = isWindows ? win32 : posix;
  const file = isWindows && !/\.exe$/i.test(command) ? `${command}.exe` : command;
  if (/[\\/]/.test(command)) return [file];
  const folders = variable(machine, 'PATH')?.split(delimiter) ?? [];
  return folders.filter(Boolean).map((folder) => join(isWindows ? folder.replaceAll('"', '') : folder, file));
}

function installed({ mac: [bundle, executable = bundle], windows }: Product, machine: Machine): string[] {
  if (machine.platform === 'win32') {
    const roots = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap(
      (name) => variable(machine, name) || [],
    );
    return roots.map((root) => win32.join(root, windows));
  }
  const roots = machine.platform === 'darwin' ? ['/', machine.home] : [];
  return roots.map((root) => posix.join(root, 'Applications', `${bundle}.app/Contents/MacOS`, executable));
}

/** A sandboxed package is the last resort. */
function sandboxed({ commands: [command = ''], flatpak }: Product, { platform, home }: Machine): string[] {
  const exports = [posix.join(home, '.local/share/flatpak'), '/var/lib/flatpak'].map(
    (root) => `${root}/exports/bin/${flatpak}`,
  );
  return platform === 'linux' ? [`/snap/bin/${command}`, ...exports] : [];
}

export function placesOf(browser: BrowserName, machine: Machine): string[] {
  const usual = (product: Product) => [
    ...product.commands.flatMap((command) => onPath(command, machine)),
    ...installed(product, machine),
  ];
  return [...PRODUCTS[browser].flatMap(usual), ...PRODUCTS[browser].flatMap((product) => sandboxed(product, machine))];
}
