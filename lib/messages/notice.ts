/** What crosses between the background and the notice in a tab. It never holds account data. */

export interface Card {
  /** A prompt opens the chooser. A report only tells, and takes the place of a prompt while it lasts. */
  kind: 'prompt' | 'report';
  title: string;
  detail: string;
  /** What a screen reader says. */
  spoken: string;
  closeLabel: string;
  /** It is `read` once it has been in sight for this long. */
  readingMs?: number;
}

export interface BackgroundToNotice {
  card?: Card;
}

export const NOTICE_EVENTS = ['open', 'close', 'read'] as const;
export type NoticeEvent = (typeof NOTICE_EVENTS)[number];

/** The keyboard shortcut that does what a click on the notice does. */
export const OPEN_PROMPT_COMMAND = 'open-prompt';
