export { v1Patched } from './patched.js';
export { type V1Signature, v1 } from './v1.js';
