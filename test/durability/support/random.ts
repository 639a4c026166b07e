export { Random } from '../../../packages/testkit/src/random';
