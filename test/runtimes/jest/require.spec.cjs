require("./cases.cjs")({
  lib: require("subspace-learn"),
  node: require("subspace-learn/node"),
  queue: require("subspace-learn/queue"),
  report: require("subspace-learn/report"),
  bench: require("subspace-learn/bench"),
});
