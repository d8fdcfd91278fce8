import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { assertWritten, bookOf, button, edit, look, openPane, openTab, outcome, press, signIn, valuesOf } from "./browser";
import { named } from "./host/model";
import { computed, forms, sample, scratch, setting, sharedService } from "./product";

/** The captions that forms_test.go has put in place of RBI's, with the rows that they stand for. */
const doubts = { "Kamadhenu scheme": "Deposits: Savings Bank Deposits", "Till money": "Cash", "Bricks and mortar": "Fixed Assets" };

async function point(page: Page, picture: string): Promise<void> {
  assert.deepEqual(await page.locator(".review select").evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel)), Object.keys(doubts));
  await look(page, picture);
  for (const [caption, label] of Object.entries(doubts)) await page.getByLabel(caption).selectOption({ label });
}

test("in the pane, three doubtful lines are settled by pointing, and the workbook keeps the choices", async (t) => {
  const { folder, book } = sample("payments-bank", 120);
  book.sheets.push(...forms("doubtful"));
  const page = await openPane(t, { book, version: "1.14" });
  await press(page, "Compute");
  await page.getByText("Your forms cannot be filled").waitFor();

  // A row that is inserted meanwhile would move the choices to other lines.
  await point(page, "pane-doubts");
  await edit(page, ({ sheets }) => void named(sheets, "SLS A1")?.rows.splice(7, 0, []));
  assert.match(await press(page, "Keep these choices"), /forms have been changed/);
  await edit(page, ({ sheets }) => void named(sheets, "SLS A1")?.rows.splice(7, 1));
  assert.deepEqual((await bookOf(page)).names, []);

  await press(page, "Compute");
  await point(page, "pane-doubts");
  await press(page, "Keep these choices");
  const settled = await bookOf(page);
  assert.equal(settled.names.length, 3);
  await button(page, /^Fill [\d,]+ cells$/).click();
  assert.match(await outcome(page), /Filled [\d,]+ cells on 2 sheets/);
  const result = computed(folder, "--forms", "sls-inr,tga");
  const rupees = { ...result, statements: result.statements?.filter(({ currency }) => currency === "INR") ?? [] };
  assertWritten(await valuesOf(page), rupees);

  const next = await openPane(t, { book: settled, version: "1.14" });
  await press(next, "Compute");
  assert.equal(await next.locator(".review").count(), 0);
  await next.getByText("How SLS A1 is read").click();
  assert.equal(await next.getByLabel("Till money").locator("option:checked").innerText(), "Cash");
  await look(next, "pane-review", false);
  await button(next, /^Fill [\d,]+ cells$/).click();
  await outcome(next);
  assertWritten(await valuesOf(next), rupees);
});

test("on the page, they are settled likewise, and the template or its mapping then fills unaided", async (t) => {
  const [{ folder }, service, page] = [sample("payments-bank", 120), await sharedService(), await openTab(t, 1200, 800)];
  const template = join(setting("TEST_SCRATCH"), "doubtful.xlsx");
  await page.goto(service.url);
  await signIn(page, service.token());
  async function fill(files: Record<string, string>): Promise<string> {
    await page.goto(service.url);
    await button(page, "Fill a template").click();
    for (const [field, path] of Object.entries(files)) await page.locator(`.options [name=${field}]`).setInputFiles(path);
    await page.locator(".drop input").setInputFiles(readdirSync(folder).map((name) => join(folder, name)));
    return outcome(page);
  }
  async function download(name: string): Promise<string> {
    const [saved] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
    const path = join(scratch(), saved.suggestedFilename());
    await saved.saveAs(path);
    return path;
  }
  assert.match(await fill({ template }), /was not filled/);
  await point(page, "page-doubts");
  assert.match(await press(page, "Fill with these choices"), /Filled [\d,]+ cells/);
  await look(page, "page-settled");
  const filled = readFileSync(await download("Download the filled file"));
  const [settled, mapping] = [await download("Download the template with your choices"), await download("Download them as a mapping file")];
  const changed = /Filled [\d,]+ cells/.exec(await outcome(page))?.[0] ?? assert.fail();

  assert.ok((await fill({ template: settled })).includes(changed));
  assert.equal(await page.locator(".review").count(), 0);
  await fill({ template, mapping });
  assert.deepEqual(readFileSync(await download("Download the filled file")), filled);
});
