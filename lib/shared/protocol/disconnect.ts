import type { Problems } from './problems.ts';
import {
  type Answer,
  corsProblem,
  readAnswer,
  refusalWithoutCors,
  reportFault,
  reportHttpAuthentication,
} from './responses.ts';
import { isOk } from './wire.ts';

export const disconnectBody = (clientId: string, accountHint: string) =>
  new URLSearchParams({ client_id: clientId, account_hint: accountHint });

/** Returns the id of the account that the provider disconnected. */
export function readDisconnect(url: string, answer: Answer, rpOrigin: string, problems: Problems) {
  reportHttpAuthentication(url, answer, problems.warn);
  if ('fault' in answer) return reportFault('disconnect', url, answer, answer, problems);
  const cors = corsProblem(url, answer, rpOrigin);
  if (cors && !isOk(answer)) return reportFault('disconnect', url, refusalWithoutCors(answer), answer, problems);
  if (cors) return void problems.fail('disconnect-cors', cors, answer);
  const read = readAnswer(answer);
  if ('fault' in read) return reportFault('disconnect', url, read, answer, problems);
  const id = read.json.account_id;
  if (typeof id === 'string' && id !== '') return id;
  return void problems.fail('disconnect-no-account-id', `${url} answered without a string "account_id".`, answer);
}
