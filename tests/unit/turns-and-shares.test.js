import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { abortable } from '../../lib/async/abortable.ts';
import { sharingConnections } from '../../lib/platform/requests/connection-shares.ts';
import { pack, unpack } from '../../lib/platform/requests/partition-messages.ts';
import { createPartitionTurns, SPARE_MS, TURN_MS } from '../../lib/platform/requests/partition-turns.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const pass = (ms = 0) => vi.advanceTimersByTimeAsync(ms);
const { signal } = new AbortController();

describe('partitions', () => {
  function setUp(options) {
    const opened = [];
    const turns = createPartitionTurns({ open: (ended) => opened.push(ended) }, options);
    /** Starts a request that hangs until `end`. `sentIn` numbers the partition of each attempt. */
    async function start(site, kind) {
      const [sentIn, answer] = [[], Promise.withResolvers()];
      const done = turns.run({ site, isPicture: kind === 'picture' }, signal, (partition, cutOff) => {
        sentIn.push(partition);
        return abortable(answer.promise, cutOff);
      });
      await pass();
      return { sentIn, done, end: () => Promise.all([answer.resolve(), pass()]) };
    }
    return { opened, turns, start };
  }

  test('a site keeps its partition for a turn, and then a spare waits for a while', async () => {
    const { opened, start } = setUp();
    const first = await start('a', 'file');
    await first.end();
    const second = await start('a', 'picture');
    await pass(TURN_MS);
    expect([first.sentIn, second.sentIn, opened.length]).toEqual([[1], [1], 1]);
    await second.end();
    expect(opened.map((ended) => ended.signal.aborted)).toEqual([true, false]);
    await pass(SPARE_MS);
    expect(opened.map((ended) => ended.signal.aborted)).toEqual([true, true]);
  });

  test('a call that sends nothing takes the same turn as one that does', async () => {
    for (const sends of [true, false]) {
      const { opened, turns, start } = setUp();
      turns.prepare('a', signal);
      await pass(100);
      if (sends) await (await start('a', 'file')).end();
      await pass(TURN_MS - 101);
      expect(opened).toHaveLength(1);
      await pass(1);
      expect(opened).toHaveLength(2);
    }
  });

  test('files share a partition only while they overlap, and no picture joins them', async () => {
    const { start } = setUp();
    const [a, b, picture] = [await start('a', 'file'), await start('b', 'file'), await start('a', 'picture')];
    await a.end();
    expect([a.sentIn, b.sentIn, picture.sentIn]).toEqual([[1], [1], []]);
    await b.end();
    expect(picture.sentIn).toEqual([2]);
    await picture.end();
    expect((await start('b', 'file')).sentIn).toEqual([3]);
  });

  test("a picture makes way for another site's file, and is sent again after that site's turn", async () => {
    const { start } = setUp();
    const [picture, file] = [await start('a', 'picture'), await start('b', 'file')];
    await file.end();
    expect([picture.sentIn, file.sentIn]).toEqual([[1], [2]]);
    await pass(TURN_MS);
    expect(picture.sentIn).toEqual([1, 3]);
  });

  test('a file beside pictures is cut off once, however often other sites come', async () => {
    const { start } = setUp();
    const file = await start('a', 'file');
    for (const site of ['b', 'c', 'd']) {
      await start('a', 'picture');
      await (await start(site, 'file')).end();
    }
    expect(file.sentIn).toEqual([1, 2]);
  });

  describe('that may not idle', () => {
    const areEnded = (opened) => opened.map((ended) => ended.signal.aborted);

    test('one ends with its last request, and no spare follows it', async () => {
      const { opened, start } = setUp({ mayIdle: false });
      const files = [await start('a', 'file'), await start('a', 'file')];
      await files[0].end();
      expect(areEnded(opened)).toEqual([false]);
      await files[1].end();
      expect(areEnded(opened)).toEqual([true]);
      await pass(TURN_MS);
      expect(areEnded(opened)).toEqual([true]);
    });

    test.for([true, false])('one lasts until all its calls have ended (they send: %s)', async (sends) => {
      const { opened, turns, start } = setUp({ mayIdle: false });
      const calls = [new AbortController(), new AbortController()];
      for (const call of calls) turns.prepare('a', call.signal);
      if (sends) await (await start('a', 'file')).end();
      calls[0].abort();
      expect(areEnded(opened)).toEqual([false]);
      calls[1].abort();
      turns.prepare('a', calls[1].signal);
      expect(areEnded(opened)).toEqual([true]);
    });

    test('a call that waits for the user keeps one only for a turn', async () => {
      const { opened, turns } = setUp({ mayIdle: false });
      turns.prepare('a', signal);
      await pass(TURN_MS - 1);
      expect(areEnded(opened)).toEqual([false]);
      await pass(1);
      expect(areEnded(opened)).toEqual([true]);
    });

    test("a picture that made way is sent again as soon as the other site's call has ended", async () => {
      const { turns, start } = setUp({ mayIdle: false });
      const [picture, call] = [await start('a', 'picture'), new AbortController()];
      turns.prepare('b', call.signal);
      await pass();
      call.abort();
      await pass();
      expect(picture.sentIn).toEqual([1, 3]);
    });
  });

  test('a partition that may idle outlasts its call, for the next call of that site', async () => {
    const { turns, start } = setUp();
    const call = new AbortController();
    turns.prepare('a', call.signal);
    call.abort();
    expect((await start('a', 'file')).sentIn).toEqual([1]);
  });

  test('a partition that breaks fails its requests, and the next request gets a new one', async () => {
    const { opened, start } = setUp();
    const { done } = await start('a', 'file');
    opened[0].abort(new Error('broken'));
    await expect(done).rejects.toThrow('broken');
    expect((await start('a', 'file')).sentIn).toEqual([2]);
  });

  test('every byte of a body of the largest size crosses the port', () => {
    const body = new Uint8Array(1024 * 1024).map((_, index) => index % 257);
    const crossed = unpack(JSON.parse(JSON.stringify(pack({ status: 200, headers: [], body }))));
    expect(Buffer.compare(crossed.body, body)).toBe(0);
  });
});

describe('connections', () => {
  function setUp() {
    const sent = [];
    const exchange = sharingConnections(({ resource }, stop, site) => {
      sent.push(`${site} ${resource}`);
      return abortable(new Promise(() => {}), stop);
    });
    const send = (site, resource, count = 1, { url = 'https://idp.example/', stop = signal } = {}) =>
      Promise.allSettled(Array.from({ length: count }, () => exchange({ url, resource }, stop, site)));
    return { sent, send };
  }

  test('pictures of any number of sites leave two connections to a host, and all to another', async () => {
    const { sent, send } = setUp();
    for (const site of 'abcde') send(site, 'picture', 4);
    send('f', 'config');
    send('a', 'assertion');
    send('e', 'picture', 1, { url: 'https://other.example/' });
    await pass();
    expect(sent).toEqual([...Array(3).fill('a picture'), 'b picture', 'f config', 'a assertion', 'e picture']);
  });

  test("a site's files take four connections, and the rest follow as those end", async () => {
    const { sent, send } = setUp();
    const first = new AbortController();
    send('a', 'accounts', 4, { stop: first.signal });
    send('a', 'disconnect', 2);
    send('b', 'config');
    await pass();
    expect(sent.splice(0)).toEqual([...Array(4).fill('a accounts'), 'b config']);
    first.abort();
    await pass();
    expect(sent).toEqual(['a disconnect', 'a disconnect']);
  });

  test('waiting counts towards the time limit', async () => {
    const answers = setUp().send('a', 'config', 20);
    await pass(20_000);
    expect((await answers).map(({ value }) => value.answer.fault)).toEqual(Array(20).fill('timeout'));
  });
});
