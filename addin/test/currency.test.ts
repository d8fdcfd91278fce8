import assert from "node:assert/strict";
import { test } from "node:test";
import { openPane, press } from "./browser";
import { newBook, newSheet } from "./host/model";

const bookShowing = (localFormat: string): ReturnType<typeof newBook> =>
  newBook([
    newSheet("Settings", [["key", "value"], ["regime", "bank"], ["as_of", "31/03/2026"], ["net_worth", "1000"]].map((line) => line.map((value) => ({ value })))),
    newSheet("Positions", [[{ value: "head" }, { value: "amount" }], [{ value: "cash" }, { value: 5000, format: "$#,##0", localFormat }]]),
  ]);

test("an amount that is shown in dollars is not read as rupees", async (t) => {
  const page = await openPane(t, { book: bookShowing("$#,##0") });
  await press(page, "Compute");
  assert.match(await page.locator("body").innerText(), /is formatted as USD/);
});

test("the system's own currency, which Excel gives as a dollar, is read as it is shown", async (t) => {
  const page = await openPane(t, { book: bookShowing("₹ #,##0") });
  assert.match(await press(page, "Compute"), /Computed/, await page.locator("body").innerText());
});
