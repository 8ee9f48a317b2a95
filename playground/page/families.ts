import type { Declaration } from "subspace-learn";

export interface Family {
  readonly title: string;
  readonly purpose: string;
  readonly members: readonly Declaration[];
}

/** The families of the manual, by their folder, with the methods that take one table. */
export const FAMILIES = {
  classic: {
    title: "Classic",
    purpose: "Fast and well known. Start here.",
    names: "LDA PLSDA RidgeClassifier KNeighborsClassifier PCA",
  },
  regression: {
    title: "Regression",
    purpose: "Linear maps onto the labels, for more features than samples.",
    names: "FDLSR DLSR RLAR ENLR DENLR MENLR",
  },
  svm: {
    title: "Support vector machines",
    purpose: "The widest margin between classes, straight or curved.",
    names: "SVC SubspaceKernelSVM HSICSubspaceKernel",
  },
  selection: {
    title: "Feature selection",
    purpose: "Models that rest on a few of the features.",
    names: "SelectFeatures L21SDA L21FLDA RJSR LSPE SelfContainedGraphEmbedding JointSparsePixelWeightedPCA",
  },
  "kernel-discriminant": {
    title: "Kernel discriminants",
    purpose: "For classes that no straight line separates.",
    names: "KernelDA EigenRegularizedKDA KernelSDA KernelNDA KernelFractionalStepDA",
  },
  kernel: {
    title: "Kernel features",
    purpose: "Nonlinear features, made from the similarities between samples.",
    names: "KernelPCA Nystroem SubspaceKernelFeatures",
  },
  "locality-preserving": {
    title: "Locality preserving",
    purpose: "Projections that keep neighbours together.",
    names: "OCDLPP DLPP DLPPL1 LPP",
  },
  "sparse-coding": {
    title: "Sparse coding",
    purpose: "Each sample is rebuilt from others, or from a learnt dictionary.",
    names: "SRC CRC JGSC RJGSC",
  },
  "low-rank": {
    title: "Low rank",
    purpose: "For samples with gross errors, such as partly hidden images.",
    names: "RobustPCA DDLRPL CrossViewAlignment",
  },
  metric: {
    title: "Learnt distances",
    purpose: "For matching identities that have few samples each.",
    names: "XQDA KernelXQDA KISSME KernelKISSME",
  },
  transfer: {
    title: "Transfer",
    purpose: "For new samples that differ from the training ones.",
    names: "DLSL HPDL TransferSubspace",
  },
};

/** A method that no family lists is still offered, in the last. */
export function byFamily(declarations: readonly Declaration[]): Family[] {
  const families = Object.values(FAMILIES).map(({ title, purpose, names }) => ({
    title,
    purpose,
    members: names.split(" ").flatMap((name) => declarations.find((one) => one.name === name) ?? []),
  }));
  const rest = declarations.filter((one) => !families.some(({ members }) => members.includes(one)));
  return [...families, { title: "Other", purpose: "Parts of the comparison.", members: rest }];
}
