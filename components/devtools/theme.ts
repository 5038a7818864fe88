import { browser } from 'wxt/browser';

type Listener = (themeName: string) => void;

function show(themeName: string): void {
  document.documentElement.style.colorScheme = themeName === 'dark' ? 'dark' : 'light';
}

/** DevTools have a theme of their own, which need not be the system's. */
export function followTheme(): void {
  const { panels } = browser.devtools;
  show(panels.themeName);
  if (import.meta.env.FIREFOX) panels.onThemeChanged.addListener(show);
  else (panels as { setThemeChangeHandler?(listener: Listener): void }).setThemeChangeHandler?.(show);
}
