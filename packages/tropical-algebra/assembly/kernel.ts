// The SIMD kernel, in AssemblyScript. It allocates nothing: src/kernel/simd.ts lays out the memory, and leaves
// 256 free bytes on both sides of every array, which the kernel may read and overwrite.

export { multiplyFloat } from './float';
export { add, bounds, equal } from './linear';
export { fromBytes, multiply, toBytes } from './narrow';
