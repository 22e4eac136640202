export { TropsigError } from '@tropsig/scheme-core';
export {
  type Checksum,
  type ChecksumList,
  LIST_HASHES,
  type Link,
  type ListHash,
  MAX_LIST_BYTES,
  MAX_LIST_ENTRIES,
} from './list.js';
export { parseList } from './parse.js';
export { printList } from './print.js';
