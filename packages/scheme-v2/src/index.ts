export { type V2Signature, v2, v2Short } from './v2.js';
