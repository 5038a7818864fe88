/**
 * What crosses between the background and the notice, the small card that a passive call shows in a corner of the page.
 * It never holds account data.
 */

export interface Card {
  /**
   * A click on a `prompt` opens the account chooser. A `report` only tells of a sign-in that is under way or done, such
   * as an auto re-authentication, and hides any prompt while it lasts.
   */
  kind: 'prompt' | 'report';
  /** In these two, each site's name stands between two `NAME_MARK`s. Only names are shortened to fit. */
  title: string;
  detail: string;
  /** What a screen reader says. */
  spoken: string;
  closeLabel: string;
  /** The notice sends the event `read` once the card has been in sight for this long. */
  readingMs?: number;
}

export const NAME_MARK = '\u2063';

export interface BackgroundToNotice {
  card?: Card;
}

export const NOTICE_EVENTS = ['open', 'close', 'read'] as const;
export type NoticeEvent = (typeof NOTICE_EVENTS)[number];

/**
 * The tag of the notice's outermost element. Preact adopts a stranger that has the tag it is about to render, so it is
 * our own. It has no hyphen, since a custom element would never be defined, and some pages wait until all are.
 */
export const NOTICE_TAG = 'fedcmnotice';

/** The keyboard shortcut that does what a click on the notice does. */
export const OPEN_PROMPT_COMMAND = 'open-prompt';
