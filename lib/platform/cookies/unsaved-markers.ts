/**
 * Browsers write cookies to disk late, so a crash takes back the newest markers. One that is missing after a restart
 * is therefore set again, unless it had had time to be saved. Until then we listen, so that no clearing is missed.
 */
import { ignore } from '../../shared/async/ignore.ts';
import { createLease } from '../../shared/async/lease.ts';
import type { Cause } from '../../state/markers.ts';
import type { StorageArea } from '../../state/records.ts';
import type { KeepAwake } from '../runtime/index.ts';
import type { CookieApi } from './cookie-api.ts';

const KEY = 'browser-run';
/** A marker is set a moment after the wait has begun. */
const SLACK_MS = 2000;

export interface UnsavedParts {
  cookieApi: CookieApi;
  session: StorageArea;
  keepAwake: KeepAwake;
}

export function watchUnsaved(name: string, { cookieApi, session, keepAwake }: UnsavedParts) {
  let run: Promise<string> | undefined;
  let check: (() => Promise<void>) | undefined;
  let [checking, isCheckDue] = [Promise.resolve(), false];

  function browserRun(): Promise<string> {
    run ??= session.get([KEY]).then(async (items) => {
      const id = String(items[KEY] ?? crypto.randomUUID());
      await session.set({ [KEY]: id }).catch(ignore);
      return id;
    });
    return run;
  }

  /** One clearing removes many markers, and needs only one more check after the one that is running. */
  function checkSoon(): void {
    if (isCheckDue) return;
    isCheckDue = true;
    checking = checking.then(async () => {
      isCheckDue = false;
      await check?.().catch(ignore);
    });
  }

  const whileListening = createLease(() => {
    const stopListening = cookieApi.onRemoved(name, checkSoon);
    const { promise, resolve } = Promise.withResolvers<void>();
    void keepAwake(promise.then(stopListening).then(checkSoon));
    return resolve;
  }, cookieApi.savedAfter + SLACK_MS);

  return {
    savedAfter: cookieApi.savedAfter,
    browserRun,
    async watchIfUnsaved(host: string, cause: Cause, onChange: () => Promise<void>) {
      check = onChange;
      // Firefox does not say whether it clears cookies on close, and its delay is short. So in doubt a sign-in goes.
      if (cookieApi.engine === 'firefox' && cause !== 'upkeep') return undefined;
      return (await cookieApi.mayBeSaved(`https://${host}/`)) ? whileListening(browserRun) : undefined;
    },
  };
}
