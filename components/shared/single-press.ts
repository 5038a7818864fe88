import type { KeyboardEvent, MouseEvent } from 'react';

/**
 * Props for a button that takes something away. Another button may take its place at once, so the second half of a
 * double click and the repeats of a held key do nothing.
 */
export const singlePress = (act: () => unknown) => ({
  onClick(event: MouseEvent) {
    if (event.detail <= 1) act();
  },
  onKeyDown(event: KeyboardEvent) {
    if (event.repeat && event.key === 'Enter') event.preventDefault();
  },
});
