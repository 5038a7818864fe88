/** Flags for Chromium. */
import { extensionPath } from '../extension.ts';

/** Chromium refuses to start as root with its sandbox on. */
export const sandboxArguments = () => (process.getuid?.() === 0 ? ['--no-sandbox'] : []);

/** The DevTools protocol reaches the dialog of a cross-site frame only without site isolation. */
export const NATIVE_ARGUMENTS = ['--disable-site-isolation-trials'];

/** Flags that load the extension. Google Chrome ignores them. With `native`, the flags for Chromium's own FedCM. */
export function chromiumArguments({ native = false } = {}): string[] {
  if (native) return [...NATIVE_ARGUMENTS, ...sandboxArguments()];
  const path = extensionPath('chromium');
  return [`--disable-extensions-except=${path}`, `--load-extension=${path}`, ...sandboxArguments()];
}
