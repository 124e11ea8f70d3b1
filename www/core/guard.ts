/** Calls into WebAssembly. A trap leaves the instance unusable, so `replace` puts a new one in its place. */
export function guarded<T>(replace: () => void, call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) replace();
    throw error;
  }
}
