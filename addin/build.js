// Bundles src into dist, or into the folder given as an argument.
import { readFileSync } from "node:fs";
import { argv } from "node:process";
import { build } from "esbuild";

const preactLicence = readFileSync("node_modules/preact/LICENSE", "utf8").trim();

await build({
  entryPoints: { pane: "src/pane/main.tsx", page: "src/page/main.tsx", signin: "src/pane/dialog.ts" },
  outdir: argv[2] ?? "dist",
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2020",
  banner: { js: `/*! Generated from addin/src; do not edit. May include Preact, under this licence:\n${preactLicence}\n*/` },
});
