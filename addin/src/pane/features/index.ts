import type { Feature } from "../desk";
import { compute } from "./compute";
import { insert } from "./insert";
import { selfTest } from "./selftest";

/** Everything that the pane can do, in the order in which it is shown. */
export const features: Feature[] = [compute, insert, selfTest];
