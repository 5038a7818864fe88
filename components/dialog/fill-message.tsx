import { Fragment, type ReactNode } from 'react';

const SLOT = '\ufffc';

/** A translated message with elements for its values. `translate` gives the message, with the texts that it is passed. */
export function fillMessage(translate: (texts: string[]) => string, values: ReactNode[]): ReactNode {
  const parts = translate(values.map((_, index) => `${SLOT}${index}${SLOT}`)).split(SLOT);
  return parts.map((part, index) => <Fragment key={index}>{index % 2 ? values[Number(part)] : part}</Fragment>);
}
