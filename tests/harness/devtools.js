// The browsers' real DevTools, and our panel in them.
import { extensionOrigin } from 'fedcm-mediator/automation';
import { BidiDeserializer } from 'puppeteer-core/internal/bidi/Deserializer.js';
import { vi } from 'vitest';
import { inFirefoxChrome } from './background.js';
import { waitFor } from './pages.js';

const until = (find) => vi.waitUntil(find, { timeout: 30_000, interval: 100 });

async function inChromium(page, dock) {
  const frontend = await page.openDevTools();
  const run = (code) =>
    frontend.evaluate(`(async () => {
      const { DockController, InspectorView } = await import('./ui/legacy/legacy.js');
      const inspector = InspectorView.InspectorView.instance();
      const { Settings } = (await import('./core/common/common.js')).Settings;
      return ${code};
    })()`);
  const id = `'${extensionOrigin('chromium')}FedCM'`;
  await until(() => run(`inspector.hasPanel(${id})`).catch(() => false));
  if (dock) {
    await run(`DockController.DockController.instance().setDockSide('${dock.side}')`);
    await until(() => run(`inspector.ownerSplit().isVertical() === ${dock.side === 'right'}`));
    await run(`inspector.ownerSplit().setSidebarSize(${dock.size})`);
  }
  return {
    async select() {
      await run(`void (await inspector.showPanel(${id}))`);
      const frame = await until(() => frontend.frames().find((each) => each.url().includes('/panel.html')));
      async function click(x, y) {
        // After DevTools have redrawn themselves, input reaches their frames again only once those are painted.
        await frame.evaluate("window.isReached = false; addEventListener('pointermove', () => { isReached = true; })");
        await until(async () => {
          const box = await (await frame.frameElement()).boundingBox();
          for (const offset of [1, 0]) await frontend.mouse.move(box.x + x + offset, box.y + y);
          return frame.evaluate('isReached');
        });
        await frontend.mouse.down();
        await frontend.mouse.up();
      }
      return { evaluate: (...args) => frame.evaluate(...args), mouse: { click } };
    },
    setTheme: (theme) =>
      run(`Settings.instance().moduleSetting('ui-theme').set('${theme === 'dark' ? 'dark' : 'default'}')`),
    close: () => frontend.close(),
  };
}

/** WebDriver BiDi knows only tabs. This gives the panel's `<browser>` an id that it accepts. */
const FIND_FIREFOX_PANEL = `(() => {
  const { contentDocument } = toolbox.doc.getElementById('toolbox-panel-iframe-' + ourTool().id);
  const element = contentDocument.getElementById('webext-panels-browser');
  if (!element?.browsingContext?.currentURI?.spec.includes('/panel.html')) return false;
  const [id, find] = ['panel-' + element.browserId, NavigableManager.getBrowserById.bind(NavigableManager)];
  NavigableManager.getBrowserById = (wanted) => (wanted === id ? element : find(wanted));
  return id;
})()`;

function firefoxPanel({ connection }, context) {
  return {
    async evaluate(code, ...args) {
      const value = typeof code === 'string' ? code : `(${code})(...${JSON.stringify(args)})`;
      const { result } = await connection.send('script.evaluate', {
        expression: value,
        target: { context },
        awaitPromise: true,
      });
      if (result.exceptionDetails) throw new Error(result.exceptionDetails.text);
      return BidiDeserializer.deserialize(result.result);
    },
    mouse: {
      click(x, y) {
        const actions = [
          { type: 'pointerMove', x, y },
          { type: 'pointerDown', button: 0 },
          { type: 'pointerUp', button: 0 },
        ];
        return connection.send('input.performActions', {
          context,
          actions: [{ type: 'pointer', id: 'mouse', actions }],
        });
      },
    },
  };
}

async function inFirefox(page, browser, { side = 'bottom', size = 500 } = {}) {
  const run = (code) =>
    inFirefoxChrome(
      browser,
      `(async () => {
        const { require } = ChromeUtils.importESModule('resource://devtools/shared/loader/Loader.sys.mjs');
        const { gDevTools } = require('devtools/client/framework/devtools');
        const { NavigableManager } = ChromeUtils.importESModule('chrome://remote/content/shared/NavigableManager.sys.mjs');
        const tabBrowser = NavigableManager.getBrowserById('${page.mainFrame()._id}');
        const tab = tabBrowser.getTabBrowser().getTabForBrowser(tabBrowser);
        const toolbox = gDevTools.getToolboxForTab(tab);
        const ourTool = () => toolbox.getAdditionalTools().find(({ label }) => label === 'FedCM');
        return ${code};
      })()`,
    );
  await run(
    `Services.prefs.setIntPref('devtools.toolbox.${side === 'right' ? 'sidebar.width' : 'footer.height'}', ${size})`,
  );
  await run(`void (await gDevTools.showToolboxForTab(tab, { toolId: 'webconsole', hostType: '${side}' }))`);
  await until(() => run('Boolean(ourTool())'));
  return {
    async select() {
      await run('void (await toolbox.selectTool(ourTool().id))');
      return firefoxPanel(browser, await until(() => run(FIND_FIREFOX_PANEL)));
    },
    setTheme: (theme) => run(`Services.prefs.setCharPref('devtools.theme', '${theme}')`),
    close: () => run('void (await toolbox.destroy())'),
  };
}

/**
 * Opens DevTools on a tab, and waits until they offer our panel. `showPanel` gives what `pages.js` takes as a page.
 * `dock` is a `side`, `right` or `bottom`, and a `size` in pixels.
 */
export async function openDevTools({ name, browser }, { page }, dock) {
  const { select, ...devTools } = await (name === 'chromium' ? inChromium(page, dock) : inFirefox(page, browser, dock));
  async function showPanel() {
    const panel = await select();
    await waitFor(panel, 'nav');
    return panel;
  }
  return { ...devTools, showPanel };
}
