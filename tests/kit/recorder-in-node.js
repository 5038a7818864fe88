// Loaded into every Node process that recorder.js watches. `fetch`, `http` and `tls` all connect through here.
import { appendFileSync } from 'node:fs';
import { Socket } from 'node:net';

const { connect } = Socket.prototype;

Socket.prototype.connect = function (...args) {
  const [first, second] = args.flat();
  const host = typeof first === 'object' ? first.host : second;
  if (typeof host !== 'string' || ['localhost', '127.0.0.1', '::1'].includes(host)) return connect.apply(this, args);
  appendFileSync(process.env.RECORDER_LOG, `${host}\n`);
  process.nextTick(() => this.destroy(new Error(`${host} is not on loopback.`)));
  return this;
};
