/** The script of `partition.html`, Chromium's offscreen document. It fetches what the background asks it to. */
import { ignore } from '../../async/ignore.ts';
import { transfer } from '../../http/transfer.ts';
import { PARTITION_PORT } from '../../messages/ports.ts';
import { type FromPartition, pack, type ToPartition } from './partition-messages.ts';

/** The frame has the partition. It has our origin too, so we can call its `fetch`, which has our host permissions. */
function serve(frame: Window): void {
  const running = new Map<number, AbortController>();
  const port = chrome.runtime.connect({ name: PARTITION_PORT });
  // Nothing else would close the document of a background that has stopped.
  port.onDisconnect.addListener(() => close());
  port.onMessage.addListener((message) => {
    const { id, request } = message as ToPartition;
    if (!request) return running.get(id)?.abort();
    const stop = new AbortController();
    running.set(id, stop);
    void transfer(request, stop.signal, { send: (url, init) => frame.fetch(url, init) })
      .then((answer) => port.postMessage({ id, answer: pack(answer) } satisfies FromPartition), ignore)
      .finally(() => running.delete(id));
  });
}

export function startPartitionPage(): void {
  addEventListener('load', () => (frames[0] ? serve(frames[0]) : close()));
}
