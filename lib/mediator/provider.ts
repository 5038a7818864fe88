import { ignore } from '../shared/async/ignore.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import { isSameSite } from '../shared/policy/sites.ts';
import { filterReason } from '../shared/protocol/account-filters.ts';
import type { Account } from '../shared/protocol/accounts.ts';
import { disclosureFields } from '../shared/protocol/assertion.ts';
import { type ClientMetadata, clientMetadataUrl, readClientMetadata } from '../shared/protocol/client-metadata.ts';
import type { Config } from '../shared/protocol/config.ts';
import { clientMetadataRequest } from '../shared/protocol/wire.ts';
import { isOfAccount } from '../state/site.ts';
import { type ConnectionStatus, computeConnectionStatus } from './connection-status.ts';
import type { SignIn } from './environment.ts';
import { createPictureFetcher } from './fetch-pictures.ts';
import { type AccountsRequest, fetchTheAccounts } from './fetch-the-accounts.ts';
import { getConnections } from './gates.ts';
import { keepIfReachable, send } from './url-gate.ts';
import { validation } from './validation.ts';
import type { Entry, ProviderSource } from './variations.ts';

export interface Candidate extends ConnectionStatus {
  provider: Provider;
  account: Account;
  justLoggedIn: boolean;
}

/** A provider whose config has been fetched, and what it has to offer. */
export class Provider {
  readonly source: ProviderSource;
  readonly options: Entry;
  readonly config: Config;
  readonly origin: string;
  /** The call, on this provider's behalf. */
  readonly signIn: SignIn;
  candidates: Candidate[] = [];
  /** Why there are no candidates. */
  mismatch?: Failure;
  metadata: ClientMetadata = {};
  /** Set only while `metadata` is being fetched. */
  metadataArrival?: Promise<void>;
  /** Those of the last answer, filtered out or not. */
  #accounts?: Account[];
  #askedForMetadata = false;
  readonly #fetchPictures: (urls: (string | undefined)[]) => void;

  constructor(source: ProviderSource, options: Entry, config: Config, signIn: SignIn) {
    this.source = source;
    this.options = options;
    this.config = config;
    this.origin = new URL(config.url).origin;
    this.signIn = signIn;
    this.#fetchPictures = createPictureFetcher(signIn);
  }

  get disclosure() {
    return disclosureFields(this.options.fields);
  }

  /** https://w3c-fedid.github.io/FedCM/#fetch-accounts */
  async fetchAccounts(early?: AccountsRequest): Promise<void> {
    const { signIn } = this;
    const [result, connections] = await Promise.all([
      fetchTheAccounts(this.config, signIn, early),
      getConnections(signIn, this.origin),
    ]);
    const accounts = result instanceof Failure ? [] : result;
    const knownIds = this.#accounts && new Set(this.#accounts.map(({ id }) => id));
    this.#accounts = accounts;
    this.candidates = accounts.filter(this.#passesFilters).map((account) => ({
      provider: this,
      account,
      justLoggedIn: knownIds?.has(account.id) === false,
      ...computeConnectionStatus(account, this.options.clientId, connections),
    }));
    const connected = accounts.filter(({ id }) => connections.some(isOfAccount(id)));
    signIn.profile.accountNames.note(this.origin, connected);
    this.mismatch = result instanceof Failure ? result : undefined;
    if (this.candidates.length === 0) this.mismatch ??= this.#filteredOut(accounts);
  }

  /** Starts to fetch what only a dialog needs. */
  prepareDialog(): void {
    const { origin, topOrigin } = this.signIn.caller;
    const willDisclose = this.disclosure.length > 0 && this.candidates.some(({ returning }) => !returning);
    if (!this.mismatch && !this.source.isUnnamed && (willDisclose || !isSameSite(origin, topOrigin)))
      void this.fetchClientMetadata();
    // Pictures of filtered-out accounts are fetched too, or the provider could infer the RP's hint from the requests.
    this.#fetchPictures([this.config.branding.iconUrl, ...(this.#accounts ?? []).map(({ picture }) => picture)]);
  }

  #passesFilters = (account: Account): boolean => {
    const reason = filterReason(account, { ...this.options, accountLabel: this.config.accountLabel });
    if (reason) this.signIn.trace.add('filter', `Account "${account.id}" is left out: ${reason}.`);
    return !reason;
  };

  #filteredOut(accounts: Account[]): Failure {
    const { loginHint, domainHint } = this.options;
    const filters = Object.entries({ loginHint, domainHint, account_label: this.config.accountLabel });
    const names = filters.flatMap(([name, value]) => (value ? name : []));
    const value = accounts.map(({ id, loginHints, domainHints, labelHints }) => ({
      id,
      login_hints: loginHints,
      domain_hints: domainHints,
      label_hints: labelHints,
    }));
    return new Failure('accounts-filtered-out', `${this.config.url}, filtered by ${names.join(' and ')}.`, {
      member: 'accounts',
      value,
    });
  }

  /** Its client metadata was put off until the user picks an account, and has not been requested yet. */
  get owesMetadata(): boolean {
    return Boolean(this.source.isUnnamed && !this.#askedForMetadata && this.config.clientMetadataEndpoint);
  }

  /** https://w3c-fedid.github.io/FedCM/#fetch-the-client-metadata. It is fetched once, and its failure is ignored. */
  async fetchClientMetadata(): Promise<void> {
    const { config, options, signIn } = this;
    if (!config.clientMetadataEndpoint || this.#askedForMetadata) return;
    const { origin, topOrigin } = signIn.caller;
    const url = clientMetadataUrl(config.clientMetadataEndpoint, options.clientId, origin, topOrigin);
    this.#askedForMetadata = true;
    this.metadataArrival = send(clientMetadataRequest(url, origin), signIn)
      .then(async (answer) => {
        const links = readClientMetadata(url, answer, validation(signIn).problems);
        this.metadata = {
          privacyPolicyUrl: await keepIfReachable(links.privacyPolicyUrl, 'link', signIn),
          termsOfServiceUrl: await keepIfReachable(links.termsOfServiceUrl, 'link', signIn),
        };
      })
      .catch(ignore);
    await this.metadataArrival;
    this.metadataArrival = undefined;
  }
}

/** Just logged in first, then returning by latest use, then new; otherwise in the providers' order. */
export function orderCandidates(providers: readonly Provider[]): Candidate[] {
  return providers
    .flatMap(({ candidates }) => candidates)
    .sort(
      (a, b) =>
        Number(b.justLoggedIn) - Number(a.justLoggedIn) ||
        Number(b.returning) - Number(a.returning) ||
        b.lastUsed - a.lastUsed,
    );
}
