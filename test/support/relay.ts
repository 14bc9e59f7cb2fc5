import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * Passes connections on to the real server on loopback. `onSend` sees what a client sends, and may return a promise to
 * hold it back, or 'drop the answer' to pass it on and then cut the connection.
 */
export async function relayTo(port, onSend) {
  const relay = createServer((client) => {
    const server = connect(port, '127.0.0.1');
    const cut = () => [client, server].map((socket) => socket.destroy());
    let dropsAnswer = false;
    for (const socket of [client, server]) socket.on('error', cut).on('close', cut);
    server.on('data', (bytes) => (dropsAnswer ? cut() : client.write(bytes)));
    client.on('data', async (bytes) => {
      dropsAnswer = (await onSend(bytes.toString('latin1'))) === 'drop the answer';
      server.write(bytes);
    });
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  onTestFinished(() => relay.close());
  return relay.address().port;
}
