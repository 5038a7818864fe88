// What a user does with a page's dialog. Each page in pages/dialogs/ has the same ids.
import { expect } from 'vitest';

const OUTSIDE = [60, 500];
const IS_OPEN = 'document.querySelector("[role=dialog]")?.checkVisibility()';

async function open(visit, label) {
  await visit.click('#open');
  await visit.until(`${IS_OPEN} && document.activeElement.id !== 'open'`);
  await visit.look(label);
}

async function pressEscape(visit) {
  await visit.page.keyboard.press('Escape');
  await visit.until(`!${IS_OPEN}`);
  await visit.look('escaped');
}

export async function clickOutside(visit) {
  await visit.page.mouse.click(...OUTSIDE);
  await visit.until(`!${IS_OPEN}`);
  await visit.look('clicked outside');
}

/** Goes past the last field, and then back past the first. */
async function tabAround(visit) {
  const { keyboard } = visit.page;
  async function tab(times) {
    for (let presses = 0; presses < times; presses++) {
      await keyboard.press('Tab');
      await visit.settle();
    }
  }
  await tab(4);
  await keyboard.down('Shift');
  await tab(2);
  await keyboard.up('Shift');
  await visit.look('tabbed');
}

async function turnWheel(visit) {
  await visit.page.mouse.move(...OUTSIDE);
  await visit.page.mouse.wheel({ deltaY: 100 });
}

const OPEN = { hasDialog: true, focus: expect.stringMatching(/^(first|second|third|backdrop|panel)$/) };
const CLOSED = { hasDialog: false };

export const OPENED_FIRST = {
  async steps(visit) {
    await visit.load();
    await open(visit, 'opened');
    await visit.call();
    await tabAround(visit);
    await visit.clickCard();
    await visit.look('card clicked');
    await visit.call();
    await visit.closeCard();
    await visit.look('card closed');
    await visit.call();
    await clickOutside(visit);
    await visit.closeCard();
    await visit.look('card closed after the dialog');
  },
  check(looks) {
    expect(looks).toMatchObject({ tabbed: OPEN, 'card closed': OPEN, 'clicked outside': CLOSED });
    expect(looks.tabbed.events).toEqual(expect.arrayContaining(['focusin first', 'focusin third']));
  },
};

export const CALLED_FIRST = {
  async steps(visit) {
    await visit.loadAndCall();
    await open(visit, 'opened');
    await tabAround(visit);
    await turnWheel(visit);
    await visit.look('wheel turned');
    await visit.closeCard();
    await visit.look('card closed');
    await visit.call();
    await pressEscape(visit);
    await open(visit, 'opened again');
    await clickOutside(visit);
    await visit.clickCard();
    await visit.look('card clicked after the dialog');
    await turnWheel(visit);
    await visit.until('scrollY > 0');
  },
  check(looks) {
    expect(looks).toMatchObject({
      'wheel turned': { ...OPEN, scroll: { y: 0 } },
      escaped: { ...CLOSED, focus: 'open' },
      'opened again': OPEN,
      'clicked outside': CLOSED,
    });
  },
};
