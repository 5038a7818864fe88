/** Projects for Firefox and WebKit, in which Playwright can neither load the extension nor drive FedCM. */
import type { TestInfo } from '@playwright/test';

/**
 * Whether the test itself asks for the `fedcm` fixture. Playwright reads a test's fixtures from its source too, but does
 * not tell them. Knowing it early skips the test before a browser starts or a hook runs.
 */
export const asksForDriver = ({ fn }: TestInfo) => /^[^(]*\(\s*\{[^}]*\bfedcm\b/.test(String(fn));
