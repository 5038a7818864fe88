import { colord, extend } from 'colord';
import a11y from 'colord/plugins/a11y';
import names from 'colord/plugins/names';
import { ignored, isObject, type JsonObject, optionalString } from './members.ts';
import type { Problems } from './problems.ts';
import { isPotentiallyTrustworthy } from './urls.ts';

extend([a11y, names]);

const MIN_CONTRAST = 4.5;
/** The dialog draws the icon at 32 px, on screens of up to twice that density. */
const IDEAL_ICON_SIZE = 64;
/** Each relative URL grows by the config URL, which may be a megabyte long. */
const MAX_ICONS = 20;

export interface Icon {
  url: string;
  size?: number;
}

export interface Branding {
  /** Both are hex colours, and readable together. */
  colors?: { background: string; text: string };
  iconUrl?: string;
}

function parseColor(branding: Record<string, unknown>, name: string, problems: Problems) {
  const text = optionalString(branding, name, problems);
  const color = text === undefined ? undefined : colord(text.trim());
  if (!color || color.isValid()) return color?.alpha(1);
  problems.warn('branding-ignored', `"${name}" is not a CSS colour.`, { member: name, value: text });
  return undefined;
}

function parseColors(branding: Record<string, unknown>, problems: Problems): Branding['colors'] {
  const background = parseColor(branding, 'background_color', problems);
  const text = parseColor(branding, 'color', problems);
  if (!background) return undefined;
  const readable = text && text.contrast(background) >= MIN_CONTRAST;
  if (text && !readable) {
    problems.warn(
      'branding-ignored',
      `"color" has a contrast of ${text.contrast(background)}, under ${MIN_CONTRAST}, on "background_color".`,
    );
  }
  const fallback = background.contrast('#ffffff') >= MIN_CONTRAST ? '#ffffff' : '#000000';
  return { background: background.toHex(), text: readable ? text.toHex() : fallback };
}

export function parseIcons(branding: unknown, configUrl: string, problems: Problems): Icon[] {
  const icons = isObject(branding) ? branding.icons : undefined;
  if (!Array.isArray(icons)) return ignored('icons', icons, 'an array', problems) ?? [];
  if (icons.length > MAX_ICONS) problems.warn('branding-ignored', `Only the first ${MAX_ICONS} "icons" are read.`);
  return icons.slice(0, MAX_ICONS).flatMap((icon) => {
    const { url, size } = isObject(icon) ? icon : ({} as JsonObject);
    const parsed = typeof url === 'string' && url ? URL.parse(url, configUrl) : undefined;
    if (parsed && isPotentiallyTrustworthy(parsed))
      return { url: parsed.href, size: typeof size === 'number' ? size : undefined };
    return ignored('icons', [icon], 'a list of objects that each have a secure "url"', problems) ?? [];
  });
}

/** The smallest icon that is large enough, else the largest. One without a size is a vector, so it fits. */
function chooseIcon(icons: Icon[]): string | undefined {
  const sized = icons.map(({ url, size = IDEAL_ICON_SIZE }) => ({ url, size })).sort((a, b) => a.size - b.size);
  return (sized.find(({ size }) => size >= IDEAL_ICON_SIZE) ?? sized.at(-1))?.url;
}

/** Bad branding never fails a sign-in. `name` is not read: the dialog names the real site instead. */
export function parseBranding(json: unknown, configUrl: string, problems: Problems): Branding {
  if (!isObject(json)) return ignored('branding', json, 'an object', problems) ?? {};
  return { colors: parseColors(json, problems), iconUrl: chooseIcon(parseIcons(json, configUrl, problems)) };
}
