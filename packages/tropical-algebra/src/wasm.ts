/** The exports of an embedded module, or null where it cannot run. */
export function instantiate<Exports>(base64: string): Exports | null {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports;
  } catch {
    // No WebAssembly, no SIMD in it, or a Content-Security-Policy that forbids it.
    return null;
  }
}

/** Grows a memory, if need be, to hold so many bytes. */
export function reserve(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / 65536));
}
