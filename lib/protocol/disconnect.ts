import type { Problems } from './problems.ts';
import { type Answer, corsProblem, readAnswer, reportFault, reportHttpAuthentication } from './responses.ts';

export const disconnectBody = (clientId: string, accountHint: string) =>
  new URLSearchParams({ client_id: clientId, account_hint: accountHint });

/** Returns the id of the account that the provider disconnected. */
export function readDisconnect(url: string, answer: Answer, rpOrigin: string, problems: Problems) {
  reportHttpAuthentication(url, answer, problems.warn);
  const cors = 'fault' in answer ? undefined : corsProblem(url, answer, rpOrigin);
  if (cors) return void problems.fail('disconnect-cors', cors);
  const read = readAnswer(answer);
  if ('fault' in read) return reportFault('disconnect', url, read, problems);
  const id = read.json.account_id;
  if (typeof id === 'string' && id !== '') return id;
  return void problems.fail('disconnect-no-account-id', `${url} answered without a string "account_id".`);
}
