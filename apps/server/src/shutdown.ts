import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';

/** Gives the requests in flight so many seconds after `close`, and waits for no connection that has none. */
export function drainOnClose(app: FastifyInstance, seconds: number): void {
  const sockets = new Set<Socket>();
  let closing = false;
  app.server.on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  app.addHook('preClose', async () => {
    closing = true;
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    setTimeout(() => {
      app.log.warn({ connections: sockets.size }, 'closing the connections that did not finish in time');
      for (const socket of sockets) socket.destroy();
    }, seconds * 1000).unref();
  });
  app.addHook('onSend', (_request, reply, _payload, done) => {
    if (closing) reply.header('connection', 'close');
    done();
  });
}
