/**
 * For a browser API that a sign-in can do without. Browsers that are built on Chromium or Firefox may lack one, or
 * have one that always fails. `use` is called at once, so it can add a listener while the background starts.
 */
export async function optional<Result>(use: () => Result): Promise<Awaited<Result> | undefined> {
  try {
    return await use();
  } catch {
    return undefined;
  }
}
