import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import { bookOf, button, look, openPane, outcome, press, signIn } from "./browser";
import { newBook } from "./host/model";
import { sample, serve, serveWithProvider, sharedService } from "./product";

test("an expired token leads back to sign-in, with nothing written", async (t) => {
  const service = await sharedService();
  const page = await openPane(t, { book: sample("payments-bank", 300).book });
  const before = await bookOf(page);
  const expired = service.token("analyst", "--ttl", "1s");
  await sleep(1100);
  // The pane's token runs out between sign-in and Compute.
  await page.route("**/grid/compute", (route) => route.continue({ headers: { ...route.request().headers(), authorization: `Bearer ${expired}` } }), { times: 1 });
  assert.match(await press(page, "Compute"), /has expired/);
  await look(page, "pane-expired");
  assert.deepEqual(await bookOf(page), before);
  assert.equal(await page.evaluate(() => localStorage.getItem("rbialm.token")), null);

  assert.match(await signIn(page, "not a token!"), /not a token/);
  await signIn(page, service.token());
  assert.match(await press(page, "Compute"), /Wrote/);
  assert.doesNotMatch(JSON.stringify(await bookOf(page)), /eyJ[\w-]+\.eyJ/);
  await page.reload();
  await button(page, "Compute").waitFor();
});

test("a service that dies in the middle of a run leaves the workbook as it was", async (t) => {
  const service = await serve();
  const page = await openPane(t, { service, book: sample("payments-bank", 300).book });
  const before = await bookOf(page);
  // Stopped, it holds the request open without answering. Then it is killed.
  service.process.kill("SIGSTOP");
  await Promise.all([page.waitForRequest("**/grid/compute"), button(page, "Compute").click()]);
  await look(page, "pane-computing");
  service.process.ref();
  service.process.kill("SIGKILL");
  await once(service.process, "exit");
  assert.match(await outcome(page), /The service did not answer/);
  await look(page, "pane-service-down");
  assert.deepEqual(await bookOf(page), before);
});

test("the pane signs in at an OIDC provider, in a dialog, with PKCE", async (t) => {
  const page = await openPane(t, { service: await serveWithProvider(), token: null });
  await button(page, "Sign in with your work account").waitFor();
  await look(page, "pane-sign-in-oidc");
  const authorize = page.context().waitForEvent("request", (request) => request.url().includes("/authorize"));
  assert.equal(await press(page, "Sign in with your work account"), "");
  assert.match((await authorize).url(), /code_challenge=[\w-]{43}(&|$)/);
  assert.equal(await page.locator(".user").innerText(), "analyst1@bank.example");
});

/** Calls the functions that the pane has registered with office.js, all in one go, as a recalculation does. */
function recalculate(page: Page, calls: [string, ...unknown[]][]): Promise<unknown[]> {
  return page.evaluate((all) => {
    const { mappings } = (CustomFunctions as unknown as { _association: { mappings: Record<string, (...args: unknown[]) => Promise<unknown>> } })._association;
    const call = async ([name, ...args]: (typeof all)[number]) => mappings[name]?.(...args, { address: "A1" });
    return Promise.all(all.map((one) => call(one).catch((error: unknown) => `${(error as CustomFunctions.Error).code} ${String((error as CustomFunctions.Error).message)}`)));
  }, calls);
}

test("custom functions go to the service in one batch, in the workbook's date system", async (t) => {
  const page = await openPane(t, { book: { ...newBook(), dates1904: true } });
  let requests = 0;
  page.on("request", (request) => (requests += Number(request.url().endsWith("/functions"))));
  const asOf = 46112 - 1462; // 31 March 2026
  const answers = await recalculate(page, [
    ["MDG", 1.96, 1.25, 18251, 18590], // RBI's illustration, Commercial Banks ALM Directions, paragraph 261
    ["BUCKET", "bank", "liquidity", "31/03/2026", asOf + 5, null],
    ["BUCKET", "bank", "liquidity", asOf, "soon", null],
    ...Array.from({ length: 500 }, (): [string, ...unknown[]] => ["BUCKET", "bank", "liquidity", asOf, asOf + 8, null]),
  ]);
  assert.deepEqual([answers[0], answers[1], answers[502], requests], [0.687, "7d", "14d", 1]);
  assert.match(String(answers[2]), /^#VALUE! .*"soon"/);
  await press(page, "Sign out");
  assert.match(String(await recalculate(page, [["MDG", 1, 1, 1, 1]])), /^#N\/A Sign in/);
});
