/** The value at fraction `at` of the sorted samples. */
const quantile = (sorted, at) => {
  const position = (sorted.length - 1) * at;
  const [low, high] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return low + (high - low) * (position % 1);
};

function summarize(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const [low, median, high] = [0.25, 0.5, 0.75].map((at) => quantile(sorted, at));
  return { median, text: `${Math.round(median)} ms (${Math.round(low)}–${Math.round(high)})` };
}

const WARM_UP = 2;

/**
 * Takes turns between the variants, starting each round with the next, so that drift hits them all alike.
 * A variant resolves to an object of times, and the result has a summary in the place of each.
 */
export async function interleave(rounds, variants) {
  const names = Object.keys(variants);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds + WARM_UP; round++) {
    for (const index of names.keys()) {
      const name = names[(index + round) % names.length];
      const sample = await variants[name]();
      if (round >= WARM_UP) samples[name].push(sample);
    }
  }
  const summaries = (list) =>
    Object.fromEntries(Object.keys(list[0]).map((key) => [key, summarize(list.map((sample) => sample[key]))]));
  return Object.fromEntries(names.map((name) => [name, summaries(samples[name])]));
}

export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function printRatio(label, measured, baseline, target) {
  const ratio = measured.median / baseline.median;
  printRow(
    label,
    measured.text,
    baseline.text,
    ratio.toFixed(2),
    target ? `≤ ${target}: ${ratio <= target ? 'met' : 'missed'}` : '',
  );
}

export function printDifference(label, measured, baseline, target) {
  const added = Math.round(measured.median - baseline.median);
  printRow(
    label,
    measured.text,
    baseline.text,
    `${added >= 0 ? '+' : ''}${added} ms`,
    `≤ +${target} ms: ${added <= target ? 'met' : 'missed'}`,
  );
}
