import { expect } from 'vitest';
import { reached } from './reached-codes.js';
import { html } from './world.js';

const RESULT_TIMEOUT_MS = 30_000;

function within(ms, promise, what) {
  let timer;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`${what} did not settle`)), ms);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** A tab in a world, with the steps that tests are made of. What it sees goes into `transcript`. */
export class Tab {
  transcript = [];
  /** Log entries that a test has saved, because it is about to clear their site. */
  savedLog = [];

  constructor(page, world, fedcm, native = false) {
    Object.assign(this, { page, world, fedcm, native, rp: world.rp, idp: world.idp });
  }

  provider(options, idp = this.idp) {
    return { configURL: `${idp}/config.json`, clientId: 'client', ...options };
  }

  /** Logs in to each provider, with a cookie of every kind, and goes on to `url`. `status: ''` sends no Set-Login. */
  async open({ url = `${this.rp}/`, idps = [this.idp], status = 'logged-in' } = {}) {
    const start = idps.reduce((next, idp) => `${idp}/session?${new URLSearchParams({ status, next })}`, url);
    await this.page.goto(start);
  }

  /** Adds a frame and resolves to it once it has loaded. */
  async embed(url, attributes = { allow: 'identity-credentials-get' }, parent = this.page.mainFrame()) {
    // A frame in Node has no DOM.
    if (parent.addFrame) return parent.addFrame(url, attributes);
    await parent.evaluate(
      (src, attributes) =>
        new Promise((resolve) => {
          const frame = document.createElement('iframe');
          for (const [name, value] of Object.entries({ ...attributes, ...(src && { src }) }))
            frame.setAttribute(name, value);
          frame.onload = () => resolve();
          document.body.append(frame);
        }),
      url,
      attributes,
    );
    return this.frameAt(url ?? 'about:srcdoc');
  }

  async frameAt(url) {
    const find = async () => {
      for (const frame of this.page.frames())
        if ((await frame.evaluate('location.href').catch(() => '')) === url) return frame;
    };
    await expect.poll(find).toBeDefined();
    return find();
  }

  /** Providers and the members of `identity` and of the options, flattened into one bag. */
  options({ providers, mode, context, mediation = 'required', ...provider } = {}) {
    return { identity: { providers: providers ?? [this.provider(provider)], mode, context }, mediation };
  }

  /** In Firefox only the first script evaluated in a document brings user activation, and that expires. */
  activate() {
    return this.page.mouse.click(400, 300);
  }

  async get(options, frame) {
    if (options?.mode === 'active' || options?.mode === 'button') await this.activate();
    return this.call(`navigator.credentials.get(${JSON.stringify(this.options(options))})`, frame);
  }

  disconnect(accountHint = 'alice', frame = this.page) {
    return this.call(`IdentityCredential.disconnect(${JSON.stringify(this.provider({ accountHint }))})`, frame);
  }

  /** Evaluated script has user activation, so this makes the call from a new page's own script. */
  async getWithoutActivation(options) {
    const code = `track(navigator.credentials.get(${JSON.stringify(this.options(options))}))`;
    this.world.serve(`${this.rp}/own-script`, html(`<script>${code}</script>`));
    await this.page.goto(`${this.world.origin('elsewhere')}/`);
    await this.page.goto(`${this.rp}/own-script`);
    return this.tracked(0);
  }

  /** Starts a call without waiting for it. */
  async call(expression, frame = this.page) {
    return this.tracked(await frame.evaluate(`track(${expression})`), frame);
  }

  tracked(index, frame = this.page) {
    const result = async () => {
      const text = await within(RESULT_TIMEOUT_MS, frame.evaluate(`calls[${index}].then(JSON.stringify)`), 'The call');
      this.transcript.push(JSON.parse(text));
      return JSON.parse(text);
    };
    return {
      result,
      isPending: () =>
        frame.evaluate(
          `Promise.race([calls[${index}].then(() => false), new Promise((r) => setTimeout(r, 300, true))])`,
        ),
      /** Also checks, in the extension, that the log gives `code` as the cause. */
      fails: async (name, code) => {
        const outcome = await result();
        expect(outcome).toMatchObject({ name });
        if (code) await this.expectCause(code);
        return outcome;
      },
    };
  }

  async log() {
    const isOurs = (origin) => origin.includes(`-${this.world.id}.test`) || origin === this.rp;
    return (await this.fedcm.getLog()).filter(({ origin, topOrigin }) => isOurs(origin) || isOurs(topOrigin));
  }

  /** Of the call that ended last. */
  async expectCause(code) {
    if (this.native) return;
    const end = ({ startedAt, duration = Number.MAX_SAFE_INTEGER }) => startedAt + duration;
    const failed = async () => (await this.log()).filter(({ failure }) => failure).sort((a, b) => end(a) - end(b));
    await expect.poll(async () => (await failed()).at(-1)?.failure.code).toBe(code);
    reached(code);
  }

  async expectWarning(code, text = '') {
    if (this.native) return;
    const warnings = async () =>
      (await this.log()).flatMap(({ events }) => events).filter((event) => event.code === code);
    await expect.poll(warnings).toContainEqual(expect.objectContaining({ detail: expect.stringContaining(text) }));
    reached(code);
  }

  /** Waits for a dialog with all its providers, which must be of `type`. */
  async dialog(type = 'AccountChooser') {
    expect(await this.fedcm.waitForDialog({ allProviders: true })).toBe(type);
    // Chromium's `email` is whatever it shows second. Its `idpLoginUrl` is not in the draft.
    const isComparable = ({ name, email }, member) =>
      member !== 'idpLoginUrl' && (member !== 'email' || (email.includes('@') && email !== name));
    const accounts = (await this.fedcm.getAccountList()).map((account) =>
      Object.fromEntries(Object.entries(account).filter(([name, value]) => value && isComparable(account, name))),
    );
    const dialog = type === 'AccountChooser' ? { type, accounts, ...(await this.fedcm.getTitle()) } : { type };
    this.transcript.push(dialog);
    return { ...dialog, ids: accounts.map(({ accountId }) => accountId) };
  }

  async select(index = 0) {
    const dialog = await this.dialog();
    await this.fedcm.selectAccount(index);
    return dialog;
  }

  async dismiss(type) {
    await this.dialog(type);
    await this.fedcm.cancelDialog();
  }

  async press(type, button) {
    await this.dialog(type);
    await this.fedcm.clickDialogButton(button);
  }

  /** A whole successful sign-in. The choice waits for that many `pictures` to be asked for, as the dialog does not. */
  async signIn({ index = 0, frame, pictures, ...options } = {}) {
    const countPictures = () => this.world.fedcmRequests.filter(({ url }) => url.endsWith('.png')).length;
    const call = await this.get(options, frame);
    if (pictures) await expect.poll(countPictures).toBeGreaterThanOrEqual(pictures);
    const dialog = await this.select(index);
    const credential = await call.result();
    expect(credential).toMatchObject({ token: `token of ${dialog.ids[index]}`, isAutoSelected: false });
    return { dialog, credential };
  }

  /** The form of the latest assertion request. */
  get assertion() {
    return this.world.fedcmRequests.findLast(({ url }) => url.endsWith('/assertion')).form;
  }
}
