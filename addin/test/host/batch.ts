// Carries out one context.sync(). As in Excel, the actions before one that fails stay done.
import { fail, type Host, HostError } from "./model";
import { workbook } from "./workbook";

interface Step {
  Name: string;
  ArgumentInfo?: { Arguments?: unknown[]; ReferencedObjectPathIds?: unknown[] };
}

interface Request {
  ObjectPaths: Record<number, (Step & { ObjectPathType: number; ParentObjectPathId?: number }) | undefined>;
  Actions: (Step & { Id: number; ActionType: number; ObjectPathId: number; QueryInfo?: { Select?: string[] } })[];
}

type Target = Record<string, unknown>;

const path = { global: 1, constructed: 2, method: 3, property: 4, indexer: 5 };
const action = { instantiate: 1, query: 2, method: 3, set: 4 };

/** office.js makes these calls by itself. */
const housekeeping = ["_KeepReference", "_RemoveReference", "NotifyActionHandlerReady"];

function member(target: Target | null, name: string): unknown {
  if (target === null) return fail("InvalidObjectPath", `${name} of a null object`);
  return name in target ? target[name] : fail("StandInUnknown", name);
}

function query(target: Target, select: string[]): Target {
  if (typeof target.items === "function") {
    return { _Items: (target.items as () => Target[])().map((item) => ({ Id: item.Id, _Id: item.Id, ...query(item, select) })) };
  }
  const names = select.map((name) => name.replace(/^(?:items\/)?(.)/, (_, first: string) => first.toUpperCase()));
  return Object.fromEntries(names.map((name) => [name, member(target, name)]));
}

export function runBatch(host: Host, request: Request): object {
  const objects = new Map<number, Target | null>();
  const args = ({ ArgumentInfo: info }: Step): unknown[] =>
    (info?.Arguments ?? []).map((value, i) => (typeof value === "number" && info?.ReferencedObjectPathIds?.[i] ? object(value) : value));
  const invoke = (target: Target | null, name: string, step: Step): unknown => (member(target, name) as (...given: unknown[]) => unknown)(...args(step));

  function follow(id: number): unknown {
    const step = request.ObjectPaths[id] ?? fail("InvalidObjectPath");
    const parent = () => object(step.ParentObjectPathId ?? 0);
    switch (step.ObjectPathType) {
      case path.global: return workbook(host);
      case path.constructed: return {};
      case path.property: return member(parent(), step.Name);
      case path.method: return invoke(parent(), step.Name, step);
      case path.indexer: return invoke(parent(), "GetItem", step);
      default: return fail("StandInUnknown", `path of type ${step.ObjectPathType}`);
    }
  }

  function object(id: number): Target | null {
    if (!objects.has(id)) objects.set(id, follow(id) as Target | null);
    return objects.get(id) ?? null;
  }

  function perform(step: Request["Actions"][number]): unknown {
    if (housekeeping.includes(step.Name)) return undefined;
    if (host.editing) fail("InvalidOperationInCellEditMode", "Excel is in cell-editing mode.");
    const target = object(step.ObjectPathId);
    switch (step.ActionType) {
      case action.instantiate: return target && { Id: target.Id };
      case action.query: return target && query(target, step.QueryInfo?.Select ?? fail("StandInUnknown", "a load of everything"));
      case action.method: return invoke(target, step.Name, step);
      case action.set:
        if (!target || !(step.Name in target) || !Reflect.set(target, step.Name, args(step)[0])) fail("StandInUnknown", `setting ${step.Name}`);
        return undefined;
      default: return fail("StandInUnknown", `action of type ${step.ActionType}`);
    }
  }

  const Results: object[] = [];
  for (const [ActionIndex, step] of request.Actions.entries()) {
    try {
      const Value = perform(step);
      if (Value !== undefined) Results.push({ ActionId: step.Id, Value });
    } catch (error) {
      const { code, message } = error instanceof HostError ? error : new HostError("StandInUnknown", String(error));
      if (code === "StandInUnknown") host.unknown.push(message);
      return { Error: { Code: code, Message: message, ActionIndex }, ProcessedResults: { Results } };
    }
  }
  return { Results };
}
