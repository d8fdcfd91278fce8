// The stand-in's objects are plain ones whose members have Excel's names. A member that is missing is an unknown call.
import { fail, type Properties } from "./model";

/** Adds properties that are only kept, under a prefix such as Font. */
export function settable<T extends object>(target: T, store: () => Properties, prefix: string, ...names: string[]): T {
  for (const name of names) {
    Object.defineProperty(target, name, { get: () => store()[prefix + name], set: (value: unknown) => (store()[prefix + name] = value) });
  }
  return target;
}

/** A collection whose items are found by name or by id. */
export function collection<T>(items: () => T[], key: (item: T) => string, wrap: (item: T) => object) {
  const find = (wanted: string): object | null => {
    const item = items().find((candidate) => key(candidate).toLowerCase() === wanted.toLowerCase());
    return item === undefined ? null : wrap(item);
  };
  return {
    items: () => items().map(wrap),
    GetItem: (wanted: string) => find(wanted) ?? fail("ItemNotFound", `There is no ${wanted}.`),
    GetItemOrNullObject: find,
    GetCount: () => items().length,
  };
}

export function remove<T>(items: T[], item: T): void {
  items.splice(items.indexOf(item), 1);
}
