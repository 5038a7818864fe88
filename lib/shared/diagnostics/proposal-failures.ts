import type { FailureInfo } from './failure-info.ts';

/** What only happens with the setting `proposals`. */
export const PROPOSAL_FAILURES = {
  'no-registered-provider': {
    page: 'NetworkError',
    cause: 'The call asks for "any" provider, and the user has registered none of that type.',
    fix: 'The provider must call IdentityProvider.register(), and list the type under "types" in its config.',
  },
  'registration-not-allowed': {
    page: 'NotAllowedError',
    cause: 'This page may not register or unregister that provider.',
    fix: 'Call it from a top-level page on the origin of the config URL, and register() straight from a click.',
  },
  'registration-invalid-config': {
    page: 'NotAllowedError',
    message: 'Invalid identity provider registration config.',
    cause: 'The config that was to be registered cannot be used.',
    fix: 'Mend what the warning beside this says.',
  },
  'registration-declined': {
    page: 'NotAllowedError',
    message: 'User declined the permission to register the identity provider.',
    cause: 'The user did not agree to register the provider.',
    fix: 'Say what registering is for, and leave the button there.',
  },
  'cause-withheld': {
    cause:
      'A call that asks for "any" provider has failed. Its cause could tell the site which providers are registered, so it is not printed in the console.',
    fix: "Look in the extension's log.",
  },
  'registration-without-types': {
    cause: 'The config has no "types", so sites that ask for a type never offer this provider.',
    fix: 'List the protocols that it speaks, such as "types": ["indieauth"].',
  },
} as const satisfies Record<string, FailureInfo>;
