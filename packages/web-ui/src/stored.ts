import { effect, type Signal, signal } from '@preact/signals';

const FORMAT_VERSION = 1;

/** A value that the browser keeps for this BMC, and that its tabs share. */
export function stored<T>(key: string): Signal<T | undefined> {
  function read(): T | undefined {
    try {
      const { version, data } = JSON.parse(localStorage.getItem(key) ?? '{}');
      return version === FORMAT_VERSION ? data : undefined;
    } catch {
      return undefined;
    }
  }

  const value = signal(read());
  effect(() => {
    const text = JSON.stringify({ version: FORMAT_VERSION, data: value.value });
    try {
      localStorage.setItem(key, text);
    } catch {
      // A browser that refuses storage keeps the value until the page is closed.
    }
  });
  addEventListener('storage', (event) => {
    if (event.key === key) value.value = read();
  });
  return value;
}
