/**
 * Picks the form of a translated message that goes with `count`, since browsers' messages have no plurals. The forms
 * are written as `two: … | few: … | …`, with the categories of `Intl.PluralRules`. The last is for all other numbers.
 */
export function pluralForm(message: string, count: number, language: string): string {
  const forms = message.split(' | ');
  const prefix = `${new Intl.PluralRules(language).select(count)}: `;
  return forms.find((form) => form.startsWith(prefix))?.slice(prefix.length) ?? forms.at(-1) ?? message;
}
