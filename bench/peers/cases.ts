// What is timed against Python: each method, the sets that it is meant for, and any options that both sides take.
import type { BenchSet, SetName } from "./sets.js";

export interface Case {
  readonly method: string;
  /** "sklearn", or the prototype's module. */
  readonly peer: string;
  readonly sets: readonly SetName[];
  readonly options?: (set: BenchSet) => object;
  /** For a method whose fit does next to nothing: the prediction of the test rows is timed with it. */
  readonly withPredict?: boolean;
}

const FACES: SetName[] = ["ORL", "YaleB6"];
const SMALL: SetName[] = [...FACES, "genes"];
const MEDIUM: SetName[] = [...SMALL, "YaleB"];
const ALL: SetName[] = [...MEDIUM, "USPS"];

const from = (peer: string, methods: string, sets: SetName[], more: Partial<Case> = {}): Case[] =>
  methods.split(" ").map((method) => ({ method, peer, sets, ...more }));
const clusters = { options: ({ classes }: BenchSet) => ({ nClusters: classes }) };
const components = (nComponents: number) => ({ options: () => ({ nComponents }) });

export const CLASSICS: Case[] = [
  ...from("sklearn", "PCA", ALL, components(50)),
  ...from("sklearn", "LDA", [...FACES, "YaleB", "USPS"]),
  ...from("sklearn", "RidgeClassifier StandardScaler", ALL),
  ...from("sklearn", "KNeighborsClassifier", ALL, { withPredict: true }),
  ...from("sklearn", "SVC", ALL, { options: () => ({ cost: 10, tol: 1e-3 }) }),
  ...from("sklearn", "KernelPCA", MEDIUM, components(50)),
  ...from("sklearn", "Nystroem", ALL, { options: ({ train }) => ({ nComponents: Math.min(500, train.X.rows >> 1) }) }),
  ...from("sklearn", "KMeans", ALL, clusters),
  ...from("sklearn", "SpectralClustering", MEDIUM, clusters),
];

export const PAPERS: Case[] = [
  ...from("subspace_kernel", "SubspaceKernelFeatures", MEDIUM),
  ...from("hsic_subspace_kernel", "HSICSubspaceKernel SubspaceKernelSVM", MEDIUM),
  ...from("homoscedastic_kda", "KernelDA KernelNDA KernelSDA", MEDIUM),
  ...from("kernel_fractional_step_da", "KernelFractionalStepDA", MEDIUM),
  ...from("er_kda", "EigenRegularizedKDA", MEDIUM),
  ...from("ocdlpp", "OCDLPP DLPP", MEDIUM),
  ...from("dlpp_l1", "DLPPL1", SMALL),
  ...from("l21_flda_sda", "L21FLDA L21SDA", ALL),
  ...from("rlar", "RLAR", MEDIUM, { options: () => ({ decision: "largest" }) }),
  ...from("rjsr", "RJSR", MEDIUM),
  // The prototypes of LSPE and HMMF form d×d matrices, and take minutes on the gene table.
  ...from("lspe", "LSPE", FACES),
  ...from("enlr", "ENLR DENLR MENLR", ALL),
  ...from("fdlsr", "DLSR FDLSR", ALL),
  ...from("ddlrpl", "DDLRPL", SMALL),
  ...from(
    "self_contained_regression",
    "JointSparsePixelWeightedPCA SelfContainedGraphEmbedding",
    SMALL,
    components(30),
  ),
  ...from("jgsc", "JGSC RJGSC", SMALL),
  ...from("dlsl", "TransferSubspace DLSL", SMALL),
  ...from("dlsl", "HPDL", MEDIUM),
  ...from("awnlrr", "AWNLRR", SMALL, clusters),
  ...from("cross_view_alignment", "CrossViewAlignment", MEDIUM),
  ...from("jssl", "JSSL", SMALL, { withPredict: true }),
  ...from("sagp", "SAGP", SMALL, { options: () => ({ kernels: ["rbf"], priorWeight: 50 }) }),
  ...from("mksgp", "MKSGP", SMALL),
  ...from("hmmf", "HMMF", [...FACES, "USPS"]),
  ...from("kxqda", "XQDA KernelXQDA", MEDIUM),
  ...from("k_kissme", "KISSME KernelKISSME IncrementalKernelKISSME", MEDIUM),
  ...from("scsp", "SCSP", FACES),
];
