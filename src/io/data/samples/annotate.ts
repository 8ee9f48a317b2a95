import type { AnnotatedDataset, Draft } from "../dataset.js";

export function annotate(draft: Draft): AnnotatedDataset {
  const { annotations = {}, warnings = [] } = draft;
  return { ...draft, y: draft.y.filter((label) => label !== null), annotations, warnings };
}
