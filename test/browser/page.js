import { attempt } from './app.js';

const worker = new Worker('worker.js', { type: 'module' });

globalThis.threads = {
  page: attempt,
  worker: (step, args) =>
    new Promise((resolve) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.postMessage({ step, args });
    }),
};
