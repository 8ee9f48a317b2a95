import type { Label } from "../../core/labels.js";

/** For each row, the label that most voters give it. A tie goes to the label of the earliest voter. */
export function vote(ballots: readonly (readonly Label[])[]): Label[] {
  return ballots[0].map((_, row) => {
    const labels = ballots.map((ballot) => ballot[row]);
    const support = labels.map((label) => labels.filter((other) => other === label).length);
    return labels[support.indexOf(Math.max(...support))];
  });
}
