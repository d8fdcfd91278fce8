const plainDecimal = /^(-?)(\d+)(\.\d+)?$/;

/** Puts Indian separators into a decimal string without passing it through a float: 1234567.8 is 12,34,567.8. */
export function grouped(figure: string): string {
  const [, sign, whole, fraction = ""] = plainDecimal.exec(figure) ?? [];
  if (whole === undefined) return figure;
  return (sign ? "−" : "") + whole.replace(/\B(?=(\d{2})*\d{3}$)/g, ",") + fraction;
}

/** Limits are in per cent unless they say otherwise. */
export function withUnit(figure: string, unit = "percent"): string {
  if (unit === "percent") return `${grouped(figure)}%`;
  return unit === "crore" ? `${grouped(figure).replace(/^−?/, "$&₹")} crore` : `${grouped(figure)} ${unit}`.trim();
}

export const counted = (count: number, noun: string): string => `${grouped(String(count))} ${noun}${count === 1 ? "" : "s"}`;

export const longDate = (iso: string, month: "long" | "short" = "long"): string =>
  new Date(`${iso}T00:00:00Z`).toLocaleDateString("en-GB", { day: "numeric", month, year: "numeric", timeZone: "UTC" });
