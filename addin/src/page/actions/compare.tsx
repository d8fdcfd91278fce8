import { type Comparison, ComparisonView } from "../../view/comparison";
import { type Action, forBook } from "../action";

export const compare: Action = {
  ...forBook,
  label: "Compare two dates",
  settings: ["regime"],
  someForms: true,
  extras: [{ field: "previous", label: "The earlier book", required: true, multiple: true }],
  run: async ({ session }, { form }, job) => <ComparisonView comparison={await session.json<Comparison>("compare", form, job.signal)} />,
};
