import { parseDictionary, Token } from 'structured-headers';
import { findDirective } from './directives.ts';
import { isWebOrigin } from './sites.ts';
import { createSourceMatcher } from './source-expressions.ts';

export const FEATURE = 'identity-credentials-get';

const TOKEN_SOURCES = new Map([
  ['self', "'self'"],
  ['*', '*'],
]);

export interface PolicyFrame {
  origin: string;
  /** From the document's own headers; see `declaredAllowlist`. */
  declared?: string[];
  /** The element that holds the frame. Absent for the top frame, and for a frame whose element was not found. */
  container?: { allow: string; srcOrigin: string };
}

function parsePermissionsPolicy(value: string): string[] | undefined {
  try {
    const member = parseDictionary(value).get(FEATURE);
    if (!member) return undefined;
    const items = Array.isArray(member[0]) ? member[0].map(([item]) => item) : [member[0]];
    return items.flatMap((item) => {
      if (item instanceof Token) return TOKEN_SOURCES.get(item.toString()) ?? [];
      // Chromium reads a string as it would an entry of `allow`, keywords included.
      return typeof item === 'string' && /:|^\*$|^'self'$/.test(item) ? [item] : [];
    });
  } catch {
    // A structured header with a syntax error is ignored whole.
    return undefined;
  }
}

/**
 * The feature's allowlist from `Permissions-Policy`, else from the older `Feature-Policy`, which Chromium still reads.
 */
export function declaredAllowlist(permissionsPolicy = '', featurePolicy = ''): string[] | undefined {
  const legacy = findDirective(featurePolicy.replaceAll(',', ';'), FEATURE);
  return parsePermissionsPolicy(permissionsPolicy) ?? (legacy?.length === 0 ? ["'self'"] : legacy);
}

function headerAllows({ declared, origin: self }: PolicyFrame, origin: string): boolean {
  if (!declared) return true;
  return declared.some((entry) => {
    if (entry === "'self'") return origin === self;
    if (entry === '*') return true;
    if (!entry.includes(':') || !isWebOrigin(origin)) return false;
    return createSourceMatcher(new URL(origin), new URL(self))(entry.replace(/(\/\/[^/]*)\/.*/, '$1'));
  });
}

function containerAllows({ container, origin }: PolicyFrame, parent: PolicyFrame): boolean {
  if (!container) return false;
  const allowlist = findDirective(container.allow, FEATURE);
  if (!allowlist) return origin === parent.origin;
  return (allowlist.length > 0 ? allowlist : ["'src'"]).some((entry) => {
    const keyword = entry.toLowerCase();
    if (keyword === "'self'") return origin === parent.origin;
    if (keyword === "'src'") return origin === container.srcOrigin;
    return keyword === '*' || (isWebOrigin(keyword) && new URL(keyword).origin === origin);
  });
}

/**
 * https://w3c.github.io/webappsec-permissions-policy/#algo-define-inherited-policy-in-container, applied
 * from the top frame (first) down to the caller (last). Returns why the feature is off, if it is.
 */
export function permissionsPolicyDenial(frames: readonly PolicyFrame[]): string | undefined {
  for (const [index, frame] of frames.entries()) {
    const parent = frames[index - 1];
    if (parent && !isWebOrigin(parent.origin)) return 'An ancestor frame has an opaque or unknown origin.';
    if (parent && !headerAllows(parent, frame.origin)) {
      return `The Permissions-Policy header of ${parent.origin} leaves out ${frame.origin}.`;
    }
    if (parent && !containerAllows(frame, parent)) {
      return `The "allow" attribute of the frame in ${parent.origin} does not grant it to ${frame.origin}.`;
    }
    if (!headerAllows(frame, frame.origin)) {
      return `The Permissions-Policy header of ${frame.origin} leaves out its own origin.`;
    }
  }
  return undefined;
}
