/** The provider's icons and the accounts' pictures. */
import { imageDimensionsFromData } from 'image-dimensions';
import type { Account } from '../../shared/protocol/accounts.ts';
import type { Icon } from '../../shared/protocol/branding.ts';
import { extractMimeType } from '../../shared/protocol/json.ts';
import { httpFault, warnOfCorp } from '../../shared/protocol/responses.ts';
import { isOk, pictureRequest, type WireResponse } from '../../shared/protocol/wire.ts';
import type { Check } from './check.ts';

const MAX_IMAGES = 20;
/** What Chromium needs in active mode. In passive mode 25 will do. */
const MIN_ICON_SIZE = 40;
const IMAGE_ENDING = /\.(a?png|p?jpe?g|jfif|gif|webp|avif|ico|bmp|svgz?)$/i;

function identify(body: Uint8Array): { format: string; width?: number; height?: number } | undefined {
  const { type, ...size } = imageDimensionsFromData(body) ?? {};
  if (type && type !== 'heic') return { format: type, ...size };
  const start = new TextDecoder().decode(body.subarray(0, 2000));
  if (start.startsWith('\0\0\x01\0')) return { format: 'ico' };
  if (start.startsWith('BM')) return { format: 'bmp' };
  return /<svg[\s>]/.test(start) && !/<(html|body|!doctype html)/i.test(start) ? { format: 'svg' } : undefined;
}

function judge(check: Check, { url, size }: Icon, response: WireResponse, isIcon: boolean): undefined {
  const type = extractMimeType(response) ?? 'missing';
  const image = identify(response.body);
  if (!image)
    return check.find('warning', 'image-failed', `${url} is not an image. Content-Type is ${type}.`, response);
  const { format, width, height } = image;
  const mismatch = (text: string) => check.find('warning', 'image-mismatch', `${url} ${text}`);
  if (!type.replace('jpg', 'jpeg').startsWith('image/') || !type.replace('jpg', 'jpeg').includes(format)) {
    mismatch(`is ${format.toUpperCase()}, but Content-Type is ${type}.`);
  }
  if (format === 'svg')
    check.find('warning', 'chromium-differs', `Chromium shows no SVG, such as ${url}. Use PNG or JPEG.`);
  if (!isIcon || width === undefined) return undefined;
  if (width !== height) return mismatch(`is ${width} by ${height} pixels.`);
  return size === undefined || size === width
    ? undefined
    : mismatch(`is ${width} pixels wide, but its "size" is ${size}.`);
}

async function checkImages(check: Check, images: Icon[], isIcon: boolean): Promise<void> {
  const distinct = [...new Map(images.map((image) => [image.url, image])).values()];
  if (distinct.length === 0) return check.notChecked('there are none');
  for (const image of distinct.slice(0, MAX_IMAGES)) {
    const answer = await check.fetch(pictureRequest(image.url));
    warnOfCorp(image.url, answer, check.validation().problems);
    if ('status' in answer && isOk(answer)) judge(check, image, answer, isIcon);
    else
      check.find(
        'warning',
        'image-failed',
        `${image.url}: ${('fault' in answer ? answer : httpFault(answer)).detail}`,
        answer,
      );
    // Stop after a time-out, since each further image could take as long.
    if ('fault' in answer && answer.fault === 'timeout') break;
  }
  if (distinct.length > MAX_IMAGES && check.findings.length === 0) {
    check.notChecked(
      `the first ${MAX_IMAGES} are sound, and the other ${distinct.length - MAX_IMAGES} were not fetched`,
    );
  } else check.done();
}

export const checkPictures = (check: Check, accounts: Account[]) =>
  checkImages(
    check,
    accounts.flatMap(({ picture }) => (picture ? { url: picture } : [])),
    false,
  );

export async function checkIcons(check: Check, icons: Icon[]): Promise<void> {
  await checkImages(check, icons, true);
  if (icons.length === 0) return;
  const warn = (text: string) => check.find('warning', 'chromium-differs', text);
  const named = icons.filter(({ url }) => IMAGE_ENDING.test(new URL(url).pathname));
  if (named.length === 0)
    warn(`Chromium fetches only an icon whose path ends as an image's, such as ".png". ${icons[0]?.url} does not.`);
  else if (named.every(({ size = MIN_ICON_SIZE }) => size < MIN_ICON_SIZE)) {
    warn(`In active mode Chromium shows no icon under ${MIN_ICON_SIZE} pixels. Add a larger one.`);
  }
}
