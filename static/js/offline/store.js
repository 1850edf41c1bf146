// What is kept on the phone. All of it belongs to one person, and goes when they sign out or another signs in.

/**
 * @typedef {[string, string | File][]} Fields
 * @typedef {object} Entry A form that was filled in.
 * @property {string} id
 * @property {string} user
 * @property {number} order
 * @property {string} url
 * @property {string} label
 * @property {string[]} subjects
 * @property {Fields} fields Emptied once it is sent.
 * @property {Record<string, string[]>} [errors] Why the server refused it, by field.
 * @property {{ next: string, outcome: string, tone: string }} [answer] The server has it.
 * @property {boolean} [told] A page has shown the answer.
 * @typedef {{ id: string, name: string, pages: string[], release: string, at: number, stale?: string[] }} Bundle `stale` has the subjects of entries sent since.
 * @typedef {{ id: string, fields: Fields }} Draft
 * @typedef {{ entries: Entry, bundles: Bundle, drafts: Draft }} Shelves
 */

export const OWNER = "offline-owner";
const DATABASE = "aerio-offline";

/** @type {Promise<IDBDatabase> | undefined} */
let opened;

function database() {
  opened ??= new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () => {
      for (const shelf of ["entries", "bundles", "drafts"]) request.result.createObjectStore(shelf, { keyPath: "id" });
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  return opened;
}

/**
 * Done only when it is on the disk: a full phone refuses as the transaction ends.
 * @param {keyof Shelves} shelf
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} act
 * @returns {Promise<any>}
 */
async function transact(shelf, mode, act) {
  const transaction = (await database()).transaction(shelf, mode, { durability: "strict" });
  const request = act(transaction.objectStore(shelf));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** @type {<Shelf extends keyof Shelves>(shelf: Shelf) => Promise<Shelves[Shelf][]>} */
export const all = (shelf) => transact(shelf, "readonly", (store) => store.getAll());

/** @type {<Shelf extends keyof Shelves>(shelf: Shelf, id: string) => Promise<Shelves[Shelf] | undefined>} */
export const get = (shelf, id) => transact(shelf, "readonly", (store) => store.get(id));

/** @type {<Shelf extends keyof Shelves>(shelf: Shelf, value: Shelves[Shelf]) => Promise<unknown>} */
export const put = (shelf, value) => transact(shelf, "readwrite", (store) => store.put(value));

/** @type {(shelf: keyof Shelves, id: string) => Promise<unknown>} */
export const remove = (shelf, id) => transact(shelf, "readwrite", (store) => store.delete(id));

async function empty() {
  for (const shelf of /** @type {const} */ (["entries", "bundles", "drafts"])) {
    await transact(shelf, "readwrite", (store) => store.clear());
  }
  await globalThis.caches?.delete("pages");
}

export async function wipe() {
  await empty();
  localStorage.clear();
}

/** Before anything is kept for this person. @param {string} user */
export async function keepFor(user) {
  const owner = localStorage.getItem(OWNER);
  if (owner === user) return;
  // With no owner, a tab that stayed open past signing out may still have left something.
  await (owner ? wipe() : empty());
  localStorage.setItem(OWNER, user);
}
