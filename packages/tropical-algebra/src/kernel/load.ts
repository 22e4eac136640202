import { KERNEL_BASE64 } from './binary.generated.js';
import { type KernelExports, SimdKernel } from './simd.js';

let kernel: SimdKernel | null | undefined;

function instantiate(): SimdKernel | null {
  const text = atob(KERNEL_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    return new SimdKernel(exports as unknown as KernelExports);
  } catch {
    // No WebAssembly, no SIMD in it, or a Content-Security-Policy that forbids it.
    return null;
  }
}

/** The SIMD kernel, compiled on first use, or null where it cannot run. */
export function simdKernel(): SimdKernel | null {
  if (kernel === undefined) kernel = instantiate();
  return kernel;
}

/** Which code computes products here: the WebAssembly SIMD kernel, or the plain loop that gives the same results. */
export function kernelInUse(): 'simd' | 'plain' {
  return simdKernel() ? 'simd' : 'plain';
}
