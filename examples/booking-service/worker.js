// One worker: HTTP in front of the bookings.
import cluster from 'node:cluster';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { openBookings } from './bookings.js';

const LARGEST_BODY = 4096;

export function serve(file, port) {
  const bookings = openBookings(file);

  async function answer(request) {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    if (pathname !== '/bookings') return [404, { error: 'Try /bookings.' }];
    if (request.method === 'GET') return [200, bookings.list(searchParams.get('room'))];
    if (request.method !== 'POST') return [405, { error: 'Use GET or POST.' }];
    if (!(request.headers['content-length'] <= LARGEST_BODY))
      return [413, { error: `Give a Content-Length of at most ${LARGEST_BODY}.` }];

    const { room, guest, from, to } = (await json(request)) ?? {};
    if (![room, guest, from, to].every((field) => typeof field === 'string'))
      return [400, { error: 'Give room, guest, from and to, as strings.' }];
    return [201, await bookings.book({ room, guest, from, to })];
  }

  const server = createServer(async (request, response) => {
    const [status, body] = await answer(request).catch(refusal);
    if (!server.listening) response.setHeader('connection', 'close');
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  }).listen(port, '127.0.0.1');

  // Answers the requests that are under way, and then lets go of the file.
  function stop() {
    if (!server.listening) return;
    server.close(() => {
      bookings.close();
      cluster.worker.disconnect();
    });
  }
  server.on('listening', () => process.on('SIGTERM', stop).on('SIGINT', stop));
}

/** The database's errors have PostgreSQL's codes. */
function refusal(error) {
  if (error.code === '23P01') return [409, { error: 'The room is taken then.' }];
  if (error.code === '55P03') return [503, { error: 'Too busy. Try again.' }];
  if (error instanceof SyntaxError || /^2[23]/.test(error.code))
    return [400, { error: error.message }];
  console.error(error);
  return [500, { error: 'Something went wrong.' }];
}
