/**
 * Conformance checks for types, operator classes and access methods, and a disk that fails.
 *
 * @module @coppice/testkit
 */
export {
  checkAccessMethod,
  checkOperatorClass,
  checkType,
  type AccessMethodCheck,
  type CheckOptions,
  type IndexCheck,
  type OperatorClassCheck,
  type TypeCheck,
} from './checks';
export { ConformanceError } from './conformance';
export {
  FaultyDisk,
  type DiskCall,
  type DiskFault,
  type DiskFile,
  type DiskOperation,
} from './disk/faulty-disk';
export type { CheckReport } from './history/replay';
export { coreInputs } from './core-inputs';
export type { Inputs, InputsByType } from './values';
