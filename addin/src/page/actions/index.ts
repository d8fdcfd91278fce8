import type { Action } from "../action";
import { combine } from "./combine";
import { compare } from "./compare";
import { compute } from "./compute";
import { fill } from "./fill";
import { mapping } from "./mapping";
import { study } from "./study";
import { validate } from "./validate";

/** Everything that the page can do, in the order in which it is shown. */
export const actions: Action[] = [compute, mapping, fill, validate, combine, compare, study];
