import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { button, look, openTab, outcome, press, signIn } from "./browser";
import { rbialm, scratch, sharedService } from "./product";

test("the page adds up branches, takes the head office's settings, and refuses a branch given twice", async (t) => {
  const [pune, surat] = ["Pune", "Surat"].map((name, index) => {
    const [book, returns] = [join(scratch(), "book.xlsx"), join(scratch(), `${name}.xlsx`)];
    rbialm("sample", "--regime", "payments-bank", "--rows", "150", "--seed", String(index + 1), "--out", book, "--force");
    rbialm("compute", book, "--forms", "sls-inr,mve", "--set", `institution=Example Bank, ${name}`, "--out", returns);
    return returns;
  }) as [string, string];
  const service = await sharedService();
  const page = await openTab(t, 1200, 800);
  await page.goto(service.url);
  await signIn(page, service.token());
  await press(page, "Add up branches");
  const choose = async (...files: string[]): Promise<string> => {
    await page.locator(".drop input").setInputFiles(files);
    await outcome(page);
    return page.locator("main").innerText();
  };
  assert.match(await choose(pune), /two or more branches/);
  assert.match(await choose(pune, surat), /Added up 2 returns[^]*taken once[^]*Example Bank, Surat/);
  await look(page, "page-combine");

  await page.getByLabel("The institution's name").fill("Whole <b>Bank</b>");
  await page.getByLabel("Its net worth").fill("1400");
  await press(page, "Apply");
  const settled = await page.locator("main").innerText();
  assert.match(settled, /Whole <b>Bank<\/b> · /);
  assert.doesNotMatch(settled, /taken once/);
  const [saved] = await Promise.all([page.waitForEvent("download"), button(page, "Download the combined returns").click()]);
  const combined = join(scratch(), "combined.xlsx");
  await saved.saveAs(combined);
  assert.match(rbialm("validate", combined), /^Whole <b>Bank<\/b>[^]*passed, with 0 errors/);

  assert.match(await choose(pune, surat, combined), /were not added up[^]*both take in/);
  await look(page, "page-combine-refused");
});
