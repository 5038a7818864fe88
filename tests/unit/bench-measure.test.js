import { expect, test } from 'vitest';
import { medianInterval, ratioCell } from '../bench/measure.js';

// The ranks are those of the sign test's tables.
test.for([
  [3, [1, 3]],
  [6, [1, 6]],
  [11, [2, 10]],
  [20, [6, 15]],
  [100, [40, 61]],
])("the median's 95%% interval among %i samples lies between the ranks %j", ([count, ranks]) => {
  expect(medianInterval(Array.from({ length: count }, (_, index) => count - index))).toEqual(ranks);
});

test("a ratio is taken within each round, so that the machine's drift cancels", () => {
  expect(ratioCell([50, 120, 550], [100, 200, 1000])).toBe('**0.55** (0.50–0.60), 120 against 200 ms');
});
