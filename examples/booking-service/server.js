// A booking service of two worker processes, which write to one file in turns.
//
//   node examples/booking-service/server.js [file] [port]
import cluster from 'node:cluster';
import { serve } from './worker.js';

const WORKERS = 2;
const [file = 'bookings.db', port = '8080'] = process.argv.slice(2);

if (cluster.isPrimary) supervise();
else serve(file, Number(port));

function supervise() {
  const listening = new WeakSet();
  let isStopping = false;

  function stop() {
    isStopping = true;
    for (const worker of Object.values(cluster.workers)) worker.process.kill('SIGTERM');
  }

  cluster.on('listening', (worker, { address, port }) => {
    listening.add(worker);
    console.log(`Worker ${worker.process.pid} serves http://${address}:${port}`);
  });
  cluster.on('exit', (worker) => {
    if (isStopping) return;
    // A dead worker leaves nothing to clean up: its lock clears itself, and its commits stay.
    if (listening.has(worker)) return cluster.fork();
    // One that could not even start would only fail again.
    process.exitCode = 1;
    stop();
  });
  process.on('SIGTERM', stop).on('SIGINT', stop);
  for (let started = 0; started < WORKERS; started++) cluster.fork();
}
