import { attempt } from './app.js';

onmessage = async ({ data: { step, args } }) => postMessage(await attempt(step, args));
