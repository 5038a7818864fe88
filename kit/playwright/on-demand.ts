export interface OnDemand<Thing> {
  /** Starts it, the first time. */
  get(): Promise<Thing>;
}

/** The body of a fixture whose thing starts only if a test needs it, and is closed afterwards. */
export async function onDemand<Thing extends { close(): Promise<unknown> }>(
  start: () => Promise<Thing>,
  use: (thing: OnDemand<Thing>) => Promise<void>,
): Promise<void> {
  let starting: Promise<Thing> | undefined;
  await use({ get: () => (starting ??= start()) });
  // A failure to start has been reported by the test that met it.
  await (await starting?.catch(() => undefined))?.close();
}
