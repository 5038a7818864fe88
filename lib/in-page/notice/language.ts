/** The language of the card. It is known without a card, so the box is the same with one and without. */
declare const chrome: { i18n: { getMessage(key: string): string } };

let language: { tag: string; isMirrored: boolean; sample: string } | undefined;

/** Read once, since a content script loses the API when the extension is updated. `sample` is a card's usual text. */
export function cardLanguage() {
  language ??= {
    tag: chrome.i18n.getMessage('language_tag'),
    isMirrored: chrome.i18n.getMessage('language_direction') === 'rtl',
    sample: chrome.i18n.getMessage('notice_signin'),
  };
  return language;
}
