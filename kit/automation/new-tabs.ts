/**
 * Firefox puts a new automated tab in the window that had the focus last, even if that is a dialog. The
 * tab then closes with the dialog, or `newPage()` never returns. Puppeteer has no option for the window,
 * so we add it to the command: https://w3c.github.io/webdriver-bidi/#command-browsingContext-create
 */
import { poll } from '../../lib/shared/async/poll.ts';

interface Connection {
  send(method: string, params: Record<string, unknown>, ...rest: unknown[]): Promise<{ result: unknown }>;
}

interface Tree {
  contexts: { context: string; clientWindow: string }[];
}

const CREATE = 'browsingContext.create';
/** Firefox fails either command if it meets a tab or window that is half open or half closed. */
const RETRY_FOR_MS = 3000;

/** From now on, new tabs go to the end of the oldest window. */
export function keepTabsOutOfDialogs(browser: object): void {
  const connection: Connection | undefined = Reflect.get(browser, 'connection');
  if (!connection) return;
  const send = connection.send.bind(connection);

  async function createTab(params: Record<string, unknown>) {
    const { contexts } = (await send('browsingContext.getTree', { maxDepth: 0 })).result as Tree;
    const last = contexts.findLast(({ clientWindow }) => clientWindow === contexts[0]?.clientWindow);
    return send(CREATE, { ...params, referenceContext: last?.context });
  }

  connection.send = async (method, params, ...rest) => {
    if (method !== CREATE || params.type !== 'tab' || params.referenceContext) return send(method, params, ...rest);
    return (await poll(RETRY_FOR_MS, () => createTab(params).catch(() => undefined))) ?? createTab(params);
  };
}
