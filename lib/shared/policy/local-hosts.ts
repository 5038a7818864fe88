/** Hosts on the user's own machine or network: https://wicg.github.io/local-network-access/#non-public-ip-address-blocks */

/** The URL parser has turned every other spelling of an address, such as `0x7f.1`, into the ones read here. */
function parseAddress(hostname: string): bigint | undefined {
  const join = (numbers: number[], bits: bigint, start = 0n) =>
    numbers.reduce((all, n) => (all << bits) | BigInt(n), start);
  // An IPv4 address becomes its IPv6 form, ::ffff:a.b.c.d, which reaches the same host.
  if (/^\d+\.\d+\.\d+\.\d+$/.test(hostname)) return join(hostname.split('.').map(Number), 8n, 0xffffn);
  if (!hostname.startsWith('[')) return undefined;
  const [head = [], tail = []] = hostname
    .slice(1, -1)
    .split('::')
    .map((half) => (half ? half.split(':').map((group) => Number.parseInt(group, 16)) : []));
  return join([...head, ...Array(8 - head.length - tail.length).fill(0), ...tail], 16n);
}

const LOCAL_BLOCKS: [start: string, prefixLength: number][] = [
  // Loopback, and the addresses that stand for "this host".
  ['127.0.0.0', 8],
  ['0.0.0.0', 8],
  ['[::]', 96],
  // Private networks.
  ['10.0.0.0', 8],
  ['100.64.0.0', 10],
  ['172.16.0.0', 12],
  ['192.168.0.0', 16],
  ['198.18.0.0', 15],
  ['[fc00::]', 7],
  ['[fec0::]', 10],
  // Link-local.
  ['169.254.0.0', 16],
  ['[fe80::]', 10],
];

/** `hostname` must come from a parsed URL. A name that only resolves to a local address cannot be told here. */
export function isLocalHost(hostname: string): boolean {
  const address = parseAddress(hostname);
  if (address === undefined) {
    const lastLabel = hostname.split('.').findLast(Boolean);
    return lastLabel === 'localhost' || lastLabel === 'local';
  }
  return LOCAL_BLOCKS.some(([start, prefixLength]) => {
    const hostBits = BigInt((start.startsWith('[') ? 128 : 32) - prefixLength);
    return address >> hostBits === (parseAddress(start) ?? 0n) >> hostBits;
  });
}
