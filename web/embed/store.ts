/** The one database in which work is remembered. It exists only while it holds something. */

const database = "varlab";

/** The files have a store of their own, so that a change of settings does not write them again. */
const stores = ["work", "files"] as const;

export function answerTo<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function open(create: boolean): Promise<IDBDatabase | undefined> {
  const request = indexedDB.open(database, 1);
  let absent = false;
  request.onupgradeneeded = () => {
    absent = !create;
    // Aborting leaves no database behind, so that looking stores nothing.
    if (absent) request.transaction?.abort();
    else for (const name of stores) request.result.createObjectStore(name);
  };
  request.addEventListener("error", (event) => event.preventDefault());
  return answerTo(request).catch((error) => (absent ? undefined : Promise.reject(error)));
}

/** Runs `use` in one transaction, which is written whole or not at all. Without a database, only "create" runs it. */
export async function transact<T>(
  mode: "readonly" | "readwrite" | "create",
  use: (stores: { work: IDBObjectStore; files: IDBObjectStore }) => Promise<T>,
): Promise<T | undefined> {
  const db = await open(mode === "create");
  if (!db) return undefined;
  try {
    const transaction = db.transaction(stores, mode === "create" ? "readwrite" : mode);
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const used = use({ work: transaction.objectStore("work"), files: transaction.objectStore("files") });
    used.catch(() => transaction.abort()).catch(() => {});
    return (await Promise.all([used, ended]))[0];
  } finally {
    db.close();
  }
}

export async function deleteStore(): Promise<void> {
  await answerTo(indexedDB.deleteDatabase(database));
}
