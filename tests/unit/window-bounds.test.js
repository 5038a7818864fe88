import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fittedBounds } from '../../components/dialog/window-bounds.ts';
import { check } from '../harness/property.js';

const room = { left: 0, top: 0, width: 1280, height: 860 };
const window = { left: 430, top: 100, width: 420, height: 340 };

test.each([
  [1, 0, window],
  [1, -40, { ...window, height: 300 }],
  [undefined, 0, window],
  [2, 100, { left: 220, top: 100, width: 840, height: 440 }],
  [2, 800, { left: 220, top: 32, width: 840, height: 820 }],
  [5, 0, { left: 8, top: 100, width: 1264, height: 340 }],
])('at a zoom of %s, a dialog that lacks %i pixels gets %o', (zoom, lacking, bounds) => {
  expect(fittedBounds({ window, room, zoom, lacking })).toEqual(bounds);
});

test('a dialog never leaves its screen, wherever that is', () => {
  const [place, size] = [fc.integer({ min: -4000, max: 4000 }), fc.integer({ min: 200, max: 4000 })];
  const bounds = fc.record({ left: place, top: place, width: size, height: size });
  const facts = fc.record({ window: bounds, room: bounds, zoom: fc.constantFrom(0.5, 1, 1.1, 2, 5), lacking: place });
  return check(
    fc.property(facts, (given) => {
      const fitted = fittedBounds(given);
      for (const [start, length] of [
        ['left', 'width'],
        ['top', 'height'],
      ]) {
        expect(fitted[start]).toBeGreaterThanOrEqual(given.room[start]);
        expect(fitted[start] + fitted[length]).toBeLessThanOrEqual(given.room[start] + given.room[length]);
      }
    }),
  );
});
