/** The address that the page hands out for a link. */

/**
 * In a notebook, the page lives at a `blob:` address, which no other browser can open. There the
 * fragment is handed out alone, and `isFragment` tells the places that show it to explain that.
 */
export function addressOf(fragment: string): string {
  return location.protocol === "blob:" ? fragment : new URL(fragment, location.href).href;
}

export const isFragment = (address: string) => address.startsWith("#");
