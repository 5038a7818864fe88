/** The FedCM API as the demo's pages use it. TypeScript's DOM types do not have it. */
export interface ProviderConfig {
  configURL: string;
  clientId: string;
}

declare global {
  const IdentityProvider: {
    close(): void;
    register(configURL: string): Promise<boolean>;
    unregister(configURL: string): Promise<void>;
    resolve(token: unknown, options?: { accountId?: string }): Promise<void>;
    getUserInfo(config: ProviderConfig): Promise<{ name: string; email: string }[]>;
  };
  const IdentityCredential: { disconnect(options: ProviderConfig & { accountHint: string }): Promise<void> };
}
