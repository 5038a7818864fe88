/** A tab, the tool's own object for it, and its DevTools protocol. */
export interface NativeWindow<Window> {
  window: Window;
  send(method: string, params: object): Promise<unknown>;
}

interface History {
  entries: { url: string; transitionType: string }[];
}

/**
 * Chromium does not tell which window it has opened for a provider. Its history shows it: the browser itself opened it
 * on a web page. A tool's tab starts blank, and a page's popup starts with a link.
 */
export async function isLoadedProviderWindow({ send }: NativeWindow<unknown>): Promise<boolean> {
  const [first] = ((await send('Page.getNavigationHistory', {})) as History).entries;
  if (first?.transitionType !== 'auto_toplevel' || !first.url.startsWith('http')) return false;
  const expression = "location.protocol.startsWith('http') && document.readyState === 'complete'";
  return ((await send('Runtime.evaluate', { expression })) as { result: { value?: unknown } }).result.value === true;
}
