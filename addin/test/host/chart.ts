import { fail, type Properties, type Sheet } from "./model";
import { collection, remove, settable } from "./objects";
import { addressOf, type Range } from "./range";

function series(kept: Properties): object {
  const format = { Line: settable({}, () => kept, "Line", "Color"), Fill: { SetSolidColor: (colour: string) => (kept.Color = colour) } };
  const members = {
    Format: format,
    SetValues: (range: Range) => (kept.Values = addressOf(range.box)),
    SetXAxisValues: (range: Range) => (kept.Categories = addressOf(range.box)),
  };
  return settable(members, () => kept, "", "Name", "ChartType");
}

function chart(sheet: Sheet, kept: Properties): object {
  const runs = kept.Series as Properties[];
  const members = {
    Title: settable({}, () => kept, "Title", "Text"),
    Legend: settable({}, () => kept, "Legend", "Position"),
    Axes: { CategoryAxis: settable({}, () => kept, "Axis", "TickLabelPosition") },
    Series: {
      GetItemAt: (index: number) => series(runs[index] ?? fail("InvalidArgument")),
      Add: (name: string) => series((runs[runs.length] = { Name: name })),
    },
    SetPosition: (range: Range) => (kept.Anchor = addressOf(range.box)),
    Delete() { remove(sheet.charts, kept); },
  };
  return settable(members, () => kept, "", "Name", "Width", "Height");
}

export const charts = (sheet: Sheet): object => ({
  ...collection(() => sheet.charts, (kept) => String(kept.Name), (kept) => chart(sheet, kept)),
  Add: (type: string, source: Range) => chart(sheet, (sheet.charts[sheet.charts.length] = { Type: type, Series: [{ Values: addressOf(source.box) }] })),
});
