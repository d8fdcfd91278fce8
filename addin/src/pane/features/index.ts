import type { Feature } from "../feature";
import { more } from "./analyses";
import { compare } from "./compare";
import { compute } from "./compute";
import { explain, follow } from "./explain";
import { insert } from "./insert";
import { mapping } from "./mapping";
import { selfTest } from "./selftest";
import { study } from "./study";
import { validate } from "./validate";

/** Everything that the pane can do, in the order in which it is shown. */
export const features: Feature[] = [compute, validate, explain, follow, mapping, compare, study, more, insert, selfTest];
