import { Fragment } from 'react';

const SLOT = '\ufffc';

/**
 * A message whose values are the names of sites. A name that fits on a line is kept on one, or the end of
 * "not-bank.example" could stand alone and read as another site.
 */
export function WithSites({ word, sites }: { word(values: string[]): string; sites: string[] }) {
  const parts = word(sites.map((_, index) => `${SLOT}${index}${SLOT}`)).split(SLOT);
  return parts.map((part, index) => (
    <Fragment key={index}>{index % 2 ? <span className="site">{sites[Number(part)]}</span> : part}</Fragment>
  ));
}
