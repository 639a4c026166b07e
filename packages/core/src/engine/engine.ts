export type { Session as Engine } from './session';
