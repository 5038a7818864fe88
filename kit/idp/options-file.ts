/** The test provider's options as JSON, from a file or over HTTP. */
import { checkOptions, findUnknownOption, type StartOptions, type When } from './options.ts';

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position ? ` at line ${json.slice(0, Number(position)).split('\n').length}` : '';
    throw new Error(`It is not valid JSON${line}. Comments and trailing commas are not allowed.`);
  }
}

/** Throws with the member at fault. */
export function parseOptions(json: string, when: When): StartOptions {
  const given = parseJson(json);
  if (typeof given !== 'object' || !given || Array.isArray(given)) throw new Error('It must be a JSON object.');
  const unknown = findUnknownOption(given, when);
  if (unknown) throw new Error(unknown);
  checkOptions(given, when);
  return given;
}
