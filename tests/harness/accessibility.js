import axe from 'axe-core';
import { expect } from 'vitest';

/** In both colour schemes. */
export async function expectAccessible(page) {
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(`${axe.source}; 0`);
  const violations = await page.evaluate(async () => {
    const found = [];
    const backgrounds = new Set();
    for (const colorScheme of ['dark', '']) {
      document.documentElement.style.colorScheme = colorScheme;
      await Promise.all(
        document.getAnimations().map((animation) => animation instanceof CSSTransition && animation.finished),
      );
      backgrounds.add(getComputedStyle(document.body).backgroundColor);
      const { violations } = await window.axe.run({ resultTypes: ['violations'], preload: false });
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      found.push(...serious.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html}`));
    }
    return backgrounds.size === 2 ? found : ['The colour scheme did not change.'];
  });
  expect(violations).toEqual([]);
}
