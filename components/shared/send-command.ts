import { browser } from 'wxt/browser';
import type { CommandName, CommandOf, Reply, ResultOf } from '../../lib/shared/messages/control.ts';
import { resendIfDropped } from '../../lib/shared/messages/resend.ts';

/** For the extension's own pages. Rejects with the background's reason. */
export async function sendCommand<Name extends CommandName>(
  command: Name,
  args?: Omit<CommandOf<Name>, 'command'>,
): Promise<ResultOf<Name>> {
  const reply: Reply<Name> = await resendIfDropped(() => browser.runtime.sendMessage({ ...args, command }));
  if ('error' in reply) throw new Error(reply.error);
  return reply.result;
}
