// These run in the driver's page, with the extension's API as their first argument.

/** Makes the extension take the present document of the tab at `url` for a person's. */
export async function hideAutomationFrom({ scripting, tabs }, url, allFrames = false) {
  // The extension knows the driver's page by its exact URL.
  history.replaceState(null, '', '?hidden');
  const { id } = (await tabs.query({})).find((candidate) => candidate.url === url);
  const func = () => void Object.defineProperty(navigator, 'webdriver', { value: false, configurable: true });
  await scripting.executeScript({ target: { tabId: id, allFrames }, func });
}

/** Hides the tab at `url` behind a blank one, which is opened once for each window. */
export async function coverTab({ tabs }, url) {
  const all = await tabs.query({});
  const { windowId } = all.find((candidate) => candidate.url === url);
  const cover = all.find((tab) => tab.windowId === windowId && tab.url === 'about:blank');
  await (cover ? tabs.update(cover.id, { active: true }) : tabs.create({ url: 'about:blank', windowId }));
}
