/**
 * Whether `at` was less than `span` ago. A time in the future was noted while the clock was ahead. It does not count,
 * or it would stay recent until the clock had caught up.
 */
export const isRecent = (at: number, span: number, now: number) => at <= now && now - at < span;
