import type { Action } from "../action";
import { compute } from "./compute";

/** Everything that the page can do, in the order in which it is shown. */
export const actions: Action[] = [compute];
