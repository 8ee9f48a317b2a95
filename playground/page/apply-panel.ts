import { messageOf } from "../protocol.js";
import { Activity } from "./activity.js";
import { DataPicker } from "./data-picker.js";
import { card, element, panel } from "./dom.js";
import { DropZone } from "./drop-zone.js";
import { Results } from "./results.js";
import { Cancelled, Runner } from "./runner.js";

export function applyPanel(): HTMLElement {
  const [runner, inspector] = [new Runner(), new Runner()];
  let model: File | undefined;
  const results = new Results(
    "Train anywhere, predict here",
    element(
      "p",
      {},
      "A model file is the same in Node and in a browser. Bring one from this playground, or from a server:",
    ),
    element("code", {}, "subspace fit data.csv --method FDLSR -o model.safetensors"),
  );
  const forget = () => {
    runner.cancel();
    results.clear();
    activity.say("");
  };
  const data = new DataPicker(forget);
  const zone = new DropZone("a model", "A .safetensors file from subspace-learn", async (file) => {
    model = file;
    forget();
    zone.show(file, "Reading…");
    try {
      zone.show(file, await inspector.run("describeModel", file));
    } catch (error) {
      if (!(error instanceof Cancelled)) zone.show(file, messageOf(error), true);
    }
  });
  const activity = new Activity("Apply", runner, () =>
    activity.run(async (tell, signal) => {
      const source = await data.chosen(signal);
      if (model === undefined || source === undefined) throw new Error("First choose a model and a data file.");
      results.show(await runner.run("applyModel", { file: model, source }, tell));
      results.reveal();
    }),
  );
  return panel([card("Model", zone.element), card("Data", ...data.elements), activity.element], results.element);
}
