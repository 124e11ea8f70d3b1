/** Keeps users' files through a reload, where they are too large for the tab's own store. */

import { createStore, del, get, keys, set } from "idb-keyval";
import { hash } from "./hash.ts";

const DAY = 86_400_000;
/** Other tabs may still need a file, so it is deleted by its age alone. */
const KEPT_DAYS = 7;

const store = createStore("frodo-playground", "files");
const today = () => Math.floor(Date.now() / DAY);

/** Returns the key, which begins with the day. */
export async function deposit(text: string): Promise<string> {
  const key = `${today()}/${hash(text)}`;
  await set(key, text, store);
  for (const old of await keys<string>(store))
    if (Number.parseInt(old, 10) < today() - KEPT_DAYS) await del(old, store);
  return key;
}

export async function withdraw(key: string): Promise<string> {
  const text = await get<string>(key, store);
  if (text === undefined) throw new Error("the browser no longer has this file");
  return text;
}
