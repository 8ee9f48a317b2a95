import type { Label } from "../../core/labels.js";
import { sum } from "../../core/views.js";

/** For each row, the label that most voters give it. A tie goes to the label of the earliest voter. */
export function vote(predictions: readonly (readonly Label[])[]): Label[] {
  return predictions[0].map((_, row) => {
    const labels = predictions.map((predicted) => predicted[row]);
    const support = labels.map((label) => labels.filter((other) => other === label).length);
    return labels[support.indexOf(Math.max(...support))];
  });
}

/** Probabilities for models that only vote: the winner gets their accuracy, and the votes share out the rest. */
export function voteProbabilities(
  predictions: readonly (readonly Label[])[],
  classes: readonly Label[],
  accuracy: number,
): number[][] {
  const sure = Math.min(Math.max(accuracy, 0.51), 0.99);
  return vote(predictions).map((winner, row) => {
    const support = classes.map((label) =>
      label === winner ? 0 : 1 + predictions.filter((predicted) => predicted[row] === label).length,
    );
    const total = sum(support);
    return support.map((votes) => (votes === 0 ? sure : ((1 - sure) * votes) / total));
  });
}
