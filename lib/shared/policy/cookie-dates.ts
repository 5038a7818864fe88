/**
 * Parses `Expires` and `Max-Age`. `tests/differential/cookies.test.js` compares the results with each browser's own.
 */
export type Engine = 'chromium' | 'firefox';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** An offset after a time. It looks back only from a sign, since doing so from every blank would be slow. */
const ZONE = /(?=[+-])(?<=:\d\d\s*(?:(?:GMT|UTC)\s*)?)([+-]\d\d):?(\d\d)\b/i;

/**
 * https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-dates, in milliseconds.
 * Firefox also heeds a zone, and takes a date without a time.
 */
export function parseCookieDate(text: string, engine: Engine): number | undefined {
  const zone = engine === 'firefox' ? ZONE.exec(text) : null;
  const tokens = text.replace(zone?.[0] ?? '', ' ').split(/[^\da-z:]+/i);
  const take = (pattern: RegExp) => {
    const index = tokens.findIndex((token) => pattern.test(token));
    return index < 0 ? undefined : tokens.splice(index, 1)[0];
  };
  const time = take(/^\d\d?:\d\d?:\d\d?(?!\d)/) ?? (engine === 'firefox' ? (take(/^\d\d?:\d\d$/) ?? '') : undefined);
  const month = take(new RegExp(`^(${MONTHS.join('|')})`, 'i'));
  const [day, year] = [take(/^\d\d?$/), take(/^\d{1,5}$/)].map(Number) as [number, number];
  if (time === undefined || !month) return undefined;
  const [hours = 0, minutes = 0, seconds = 0] = time.split(':').map((part) => Number.parseInt(part, 10) || 0);
  const century = year < 70 ? 2000 : year < 100 ? 1900 : 0;
  const date = new Date(Date.UTC(year + century, MONTHS.indexOf(month.slice(0, 3).toLowerCase()), day));
  const isReal = date.getUTCDate() === day && hours < 24 && minutes < 60 && seconds < 60;
  if (Number.isNaN(date.getTime()) || (!isReal && engine === 'chromium')) return undefined;
  const offset = zone ? Number(zone[1]) * 60 + Number(`${zone[1]?.[0]}${zone[2]}`) : 0;
  return date.getTime() + ((hours * 60 + minutes - offset) * 60 + seconds) * 1000;
}

/** In seconds. */
export function parseMaxAge(text: string, engine: Engine): number | undefined {
  if (engine === 'firefox' && text.startsWith('-')) return 0;
  return (engine === 'firefox' ? /^\d+$/ : /^[+-]?\d+$/).test(text) ? Number(text) : undefined;
}
