import type { Config } from '../../protocol/config.ts';
import { optionalStrings } from '../../protocol/members.ts';
import type { Problems } from '../../protocol/problems.ts';

/** The protocols that a provider says it speaks. */
export const readTypes = ({ json }: Config, problems: Problems) => optionalStrings(json, 'types', problems) ?? [];
