/** The value at fraction `at` of the samples. */
function quantile(values, at) {
  const sorted = values.toSorted((a, b) => a - b);
  const position = (sorted.length - 1) * at;
  const [low, high] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return low + (high - low) * (position % 1);
}

export const median = (values) => quantile(values, 0.5);

/**
 * Where the true median lies, with at least 95% confidence, whatever the distribution: each sample falls below it as a
 * coin does. With fewer than six samples it is their whole range, and less certain.
 */
export function medianInterval(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const count = sorted.length;
  let outside = 0;
  let chance = 0.5 ** count;
  for (let sum = chance; ; outside++) {
    chance *= (count - outside) / (outside + 1);
    sum += chance;
    if (sum > 0.025) return [sorted[outside], sorted[count - 1 - outside]];
  }
}

/**
 * Takes turns between the variants, starting each round with the next, so that drift hits them all alike.
 * A variant resolves to an object of times, and the result has each round's value in the place of each.
 */
export async function interleave(rounds, variants, warmUp = 2) {
  const names = Object.keys(variants);
  const samples = Object.fromEntries(names.map((name) => [name, {}]));
  for (let round = 0; round < rounds + warmUp; round++) {
    for (const index of names.keys()) {
      const name = names[(index + round) % names.length];
      const sample = await variants[name]();
      if (round < warmUp) continue;
      for (const [key, value] of Object.entries(sample)) samples[name][key] = [...(samples[name][key] ?? []), value];
    }
  }
  return samples;
}

/** A cell of the table: the median of the rounds' ratios with its interval, and the two medians. */
export function ratioCell(measured, baseline) {
  const ratios = measured.map((value, round) => value / baseline[round]);
  const [low, high] = medianInterval(ratios).map((ratio) => ratio.toFixed(2));
  const [ours, theirs] = [measured, baseline].map((values) => Math.round(median(values)));
  return `**${median(ratios).toFixed(2)}** (${low}–${high}), ${ours} against ${theirs} ms`;
}
