/** Kept out of dialog.ts, so that the dialog's page does not have to load the schemas there. */
import type { DialogView } from './dialog.ts';

/** The key of a view's title among the extension's messages, and its values. */
export function titleMessage({
  type,
  context,
  rpSite,
  providers: [first, second],
}: DialogView): [key: string, values: string[]] {
  if (type === 'RegisterIdp') return ['register_title', [rpSite]];
  return first && !second ? [`title_${context}`, [rpSite, first.site]] : [`titleOfSeveral_${context}`, [rpSite]];
}
