import type { Label } from "../../core/labels.js";

/** For each row, the label that most voters give it. A tie goes to the label of the earliest voter. */
export function vote(predictions: readonly (readonly Label[])[]): Label[] {
  return predictions[0].map((_, row) => {
    const labels = predictions.map((predicted) => predicted[row]);
    const support = labels.map((label) => labels.filter((other) => other === label).length);
    return labels[support.indexOf(Math.max(...support))];
  });
}
