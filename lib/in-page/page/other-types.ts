import { read } from './built-ins.ts';

/** Beside `identity`, Chromium serves the first of these that a call has, and drops `identity`. */
const OUTRANKING = { digital: 'DigitalCredential', publicKey: 'PublicKeyCredential', otp: 'OTPCredential' };

/** Tests with `in` before it reads, so that a call without these types sees its members read in WebIDL's order. */
export const outrankingTypes = (options: object) =>
  (['digital', 'publicKey', 'otp'] as const).filter((key) => key in options && read(options, key) !== undefined);

export const isServedByBrowser = (key: keyof typeof OUTRANKING) => OUTRANKING[key] in window;
