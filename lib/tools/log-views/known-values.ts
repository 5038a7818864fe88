/** The closed sets that a bug report draws on. A site or provider can choose among them, and can add nothing. */

const words = (text: string) => text.trim().split(/\s+/);

/** The list's own copy of `value`, if it has it. */
export const oneOf = (list: readonly string[], value: unknown) => list.find((known) => known === value);

/** Those of OAuth 2.0, its bearer tokens and its extensions, and of OpenID Connect. FedCM's are among them. */
export const ERROR_CODES = words(`
  invalid_request unauthorized_client access_denied unsupported_response_type invalid_scope server_error
  temporarily_unavailable invalid_client invalid_grant unsupported_grant_type invalid_token insufficient_scope
  invalid_target invalid_dpop_proof use_dpop_nonce invalid_authorization_details insufficient_user_authentication
  interaction_required login_required account_selection_required consent_required invalid_request_uri
  invalid_request_object request_not_supported request_uri_not_supported registration_not_supported
  unmet_authentication_requirements
`);

/** The members of a provider's files and of a site's options that a finding may be about. */
export const MEMBERS = words(`
  provider_urls accounts_endpoint id_assertion_endpoint client_metadata_endpoint disconnect_endpoint login_url
  account_label supports_use_other_account modes branding background_color color icons types privacy_policy_url
  terms_of_service_url accounts id name given_name username email tel picture approved_clients login_hints
  domain_hints label_hints token continue_on error url account_id idtoken_endpoint id_token_endpoint id_token
  client_id_metadata_endpoint signin_url revocation_endpoint identity mediation signal providers context mode
  configURL clientId nonce loginHint domainHint fields params accountHint
`);

export const FIELDS = words('name email username tel picture');

export const OPTIONS = {
  context: words('signin signup use continue'),
  mediation: words('silent optional required'),
  status: words('logged-in logged-out'),
};

/** What a log entry's result starts with. */
export const RESULTS = words(`
  IdentityCredential Resolved Ignored TypeError AbortError NetworkError NotAllowedError NotSupportedError
  InvalidStateError IdentityCredentialError
`);

/** The response headers that a report shows. */
export const HEADERS = new Map([
  [
    'content-type',
    words(`
      application/json text/json application/problem+json application/jwt text/html text/plain text/xml
      application/xml application/xhtml+xml text/javascript application/javascript application/octet-stream
      application/x-www-form-urlencoded
    `),
  ],
  ['access-control-allow-origin', words('* null')],
  ['access-control-allow-credentials', words('true false True TRUE')],
  ['cross-origin-resource-policy', words('same-origin same-site cross-origin')],
  ['set-login', OPTIONS.status],
  ['allow', words('GET HEAD POST PUT PATCH DELETE OPTIONS')],
]);
