import type { Config } from '../../shared/protocol/config.ts';
import { optionalStrings } from '../../shared/protocol/members.ts';
import type { Problems } from '../../shared/protocol/problems.ts';

/** The protocols that a provider says it speaks. */
export const readTypes = ({ json }: Config, problems: Problems) => optionalStrings(json, 'types', problems) ?? [];
