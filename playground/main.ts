import { reportStyle } from "subspace-learn/report";
import { ApplyPanel } from "./page/apply-panel.js";
import { benchPanel } from "./page/bench-panel.js";
import { element } from "./page/dom.js";
import { catchDrops } from "./page/drop-zone.js";
import { TrainPanel } from "./page/train-panel.js";

const applying = new ApplyPanel();
const training = new TrainPanel({
  onModel: (model) => applying.offer(model),
  onApply(model) {
    applying.use(model);
    location.hash = "#apply";
    scrollTo(0, 0);
  },
});

const tools = [
  { hash: "#train", name: "Train", panel: training.element },
  { hash: "#apply", name: "Apply a model", panel: applying.element },
  { hash: "#bench", name: "Benchmark", panel: benchPanel() },
].map((tool) => ({ ...tool, link: element("a", { href: tool.hash }, tool.name) }));

function showTool(): void {
  const current = tools.find(({ hash }) => hash === location.hash) ?? tools[0];
  for (const tool of tools) {
    tool.panel.hidden = tool !== current;
    tool.link.setAttribute("aria-current", tool === current ? "page" : "false");
  }
}

document.head.append(element("style", {}, reportStyle));
document.querySelector("nav")?.append(...tools.map(({ link }) => link));
document.querySelector("main")?.append(...tools.map(({ panel }) => panel));
addEventListener("hashchange", showTool);
showTool();
catchDrops();
