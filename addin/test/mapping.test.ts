import assert from "node:assert/strict";
import { test } from "node:test";
import { bookOf, button, edit, filled, look, openPane, outcome, press, valuesOf } from "./browser";
import { type Book, newBook, newSheet, type Sheet } from "./host/model";

const sheetOf = (name: string, rows: (string | number)[][]): Sheet => newSheet(name, rows.map((line) => line.map((value) => ({ value }))));

const extract = (...more: Sheet[]): Book =>
  newBook([
    sheetOf("Settings", [["key", "value"], ["regime", "aifi"], ["as_of", "31/03/2026"]]),
    sheetOf("CBS dump", [
      ["Balances as on 31.03.2026"],
      ["A/c No", "GL Code", "GL Name", "Outstanding Balance", "ROI", "XDT"],
      ["A1", "0310", "Dhan Vriddhi 444", 25e7, 0, "05/04/2026"],
      ["A2", "0310", "Dhan Vriddhi 444", 5e7, 0, "06/04/2026"],
      ["A3", "=410", "Term loans", 20e7, 9, "31/03/2027"],
    ]),
    ...more,
  ]);

test("drop-downs take an extract with the bank's own codes and captions to its returns", async (t) => {
  const page = await openPane(t, { book: extract() });
  assert.match(await press(page, "Compute"), /The book has errors/);
  await page.locator("button.primary", { hasText: "Map codes" }).click();
  assert.match(await outcome(page), /2 codes with no head/);
  assert.equal(await page.getByLabel("=410").inputValue(), "term_loans");
  await page.getByLabel("0310").selectOption("term_deposits");
  await page.locator("summary", { hasText: "CBS dump" }).click();
  await page.getByLabel("XDT").selectOption("maturity_date");
  await look(page, "pane-mapping");
  assert.match(await press(page, "Save 3 choices in Mapping"), /Every code has a head/);
  assert.deepEqual((await valuesOf(page)).Mapping?.slice(1).map((line) => line.filter(Boolean)), [
    ["CBS dump", "XDT", "maturity_date"], ["CBS dump", "GL Code", "0310", "term_deposits"], ["CBS dump", "GL Code", "=410", "term_loans"],
  ]);
  assert.match(await press(page, "Compute"), /3 positions/);
  const outflows = Object.values(await valuesOf(page)).flat().find((line) => line?.some((value) => typeof value === "string" && /^(A\. )?Total Outflows/i.test(value)));
  assert.equal(outflows?.find((value) => typeof value === "number"), 30); // 25 + 5 crore, due within 14 days
});

test("the analyst's own Mapping is added to, and nothing in it is lost", async (t) => {
  const mine = sheetOf("Mapping", [["Approved by ALCO"], [], ["GL code", "ALM head", "remarks"], ["100", "cash", "vault"], ["0310", "", "ask Treasury"]]);
  const page = await openPane(t, { book: extract(mine) });
  const before = filled(await valuesOf(page));
  await page.locator(".tools").waitFor();
  await press(page, "Map codes");
  await page.getByLabel("0310").selectOption("term_deposits");
  await edit(page, (book) => book.sheets[2]?.rows.push([{ value: "200" }, { value: "reserves" }])); // typed while the drop-downs are open
  await button(page, /^Save 2 choices/).click();
  assert.match(await outcome(page), /Every code has a head/);
  const kept = { ...before, "Mapping 5 0": "200", "Mapping 5 1": "reserves" };
  assert.deepEqual({ ...filled(await valuesOf(page)), ...kept }, filled(await valuesOf(page)));
  await press(page, "Undo");
  assert.deepEqual(filled(await valuesOf(page)), kept);
  assert.equal((await bookOf(page)).sheets.length, 3);
});

test("a bare extract is given its settings, and its liquidity statement needs no yields", async (t) => {
  const page = await openPane(t, { book: newBook([sheetOf("Sheet1", [["id", "head", "amount", "maturity_date"], ["A1", "term_deposits", 25e7, "05/04/2026"]])]) });
  await press(page, "Compute");
  await look(page, "pane-no-settings");
  assert.match(await press(page, "Add a Settings sheet"), /Fill in/);
  await edit(page, ({ sheets }) => sheets[1]?.rows.find((line) => line?.[0]?.value === "as_of")?.splice(1, 1, { value: "31/03/2026" }));
  assert.match(await press(page, "Compute"), /The book has errors/);
  await page.getByText("Compute only some returns").click();
  await page.getByLabel(/^Part A1/).check();
  await look(page, "pane-some-returns");
  assert.match(await press(page, "Compute these"), /Only the returns that you chose/);
  const values = await valuesOf(page);
  assert.deepEqual([values["SLS A1"]?.find((line) => line[1] === "A. Total Outflows")?.[3], "TGA INR" in values], [25, false]);
});
