import assert from "node:assert/strict";
import { test } from "node:test";
import { look, openPane, press } from "./browser";
import { newBook, newSheet } from "./host/model";

test("a Board limit with no verdict is never counted as met", async (t) => {
  const tables = {
    Settings: [["key", "value"], ["regime", "bank"], ["as_of", "31/03/2026"]],
    Positions: [["id", "head", "amount", "maturity_date"], ["A1", "term_deposits", 25e7, "05/04/2031"]],
    Limits: [["measure", "limit"], ["mve_fall", 15]],
  };
  const book = newBook(Object.entries(tables).map(([name, rows]) => newSheet(name, rows.map((line) => line.map((value) => ({ value }))))));
  const page = await openPane(t, { book });
  await press(page, "Compute"); // the book has no yields
  await page.getByText("Compute only some returns").click();
  await page.getByLabel(/^Part A1/).check();
  assert.match(await press(page, "Compute these"), /Computed, with 1 limit not judged/);
  assert.match(await page.locator(".unjudged li").innerText(), /MVE/);
  await look(page, "pane-unjudged");
});
