export type { BackendName } from "./backend/protocol.js";
export type {
  AsyncFitContext,
  Classifier,
  Clusterer,
  Declaration,
  Estimator,
  FitContext,
  Metric,
  Role,
  Selector,
  Transformer,
} from "./core/contract.js";
export { isClassifier, isClusterer, isMetric, isSelector, isTransformer } from "./core/contract.js";
export { type ErrorCode, SubspaceError } from "./core/errors.js";
export type { MethodClass } from "./core/estimator.js";
export { accuracy, type Label } from "./core/labels.js";
export * as linalg from "./core/linalg.js";
export { Matrix, type MatrixLike } from "./core/matrix.js";
export type { Option } from "./core/options.js";
export type { PairLists } from "./core/pairs.js";
export { Pipeline } from "./core/pipeline.js";
export type { Progress } from "./core/progress.js";
export { type BackendInfo, backendInfo, type InitOptions, init } from "./core/runtime.js";
export type { ModelSpec, StepSpec } from "./core/spec.js";
export type { AsyncOptions, Pool } from "./core/tasks.js";
export type { LazyViews, Rows } from "./core/views.js";
export {
  balancedAccuracy,
  type Confusion,
  confusionMatrix,
  macroF1,
  type Scores,
  type Scoring,
} from "./evaluation/class-scores.js";
export { adjustedRandIndex, clusteringAccuracy, normalizedMutualInfo } from "./evaluation/cluster-scores.js";
export { type CrossValidation, crossValidate, crossValidateAsync } from "./evaluation/cross-validate.js";
export type { ClassResult } from "./evaluation/holdout.js";
export {
  type PermutationOptions,
  type PermutationTest,
  permutationTest,
  permutationTestAsync,
} from "./evaluation/permutation-test.js";
export { multiQuery, multiShot } from "./evaluation/pooling.js";
export { type Cameras, cmc, meanAveragePrecision, pur } from "./evaluation/ranking.js";
export {
  type Candidate,
  gridSearch,
  gridSearchAsync,
  type RandomSearchOptions,
  randomSearch,
  randomSearchAsync,
  type SearchOptions,
  type SearchResult,
} from "./evaluation/search.js";
export type { Interval, SearchSpace, Setting } from "./evaluation/search-space.js";
export {
  type FoldOptions,
  groupKFold,
  identitySplits,
  perClassSplits,
  type Split,
  stratifiedKFold,
} from "./evaluation/splits.js";
export type { ValidationOptions } from "./evaluation/validation.js";
export { equalErrorRate, type RocCurve, rocAuc, rocCurve } from "./evaluation/verification.js";
export type { AnnotatedDataset, Annotations, Dataset, ReadOptions } from "./io/data/dataset.js";
export { parseDataset } from "./io/data/parse-dataset.js";
export { encodeDataset, type WritableDataset, type WriteFormat } from "./io/data/write/encode-dataset.js";
export { fromImageData, type ImageDataLike } from "./io/images/from-image-data.js";
export type { ImageRows } from "./io/images/rows.js";
export { type ColumnLists, listColumns } from "./io/list-columns.js";
export type { ModelNotes, SavedModel } from "./io/model/format.js";
export { load, loadWithNotes } from "./io/model/load.js";
export { loadOnly } from "./io/model/load-only.js";
export { save, saveWithNotes } from "./io/model/save.js";
export { openDataset } from "./io/open-dataset.js";
export type { ComparedMethod, Comparison, Holdout, Omission } from "./methods/auto/comparison.js";
export {
  addGaussianNoise,
  addSaltAndPepper,
  type CorruptionOptions,
  type GaussianNoiseOptions,
  type OcclusionOptions,
  occludeBlocks,
  type SaltAndPepperOptions,
} from "./methods/image/corruptions.js";
export type { ImageShape } from "./methods/image/image-shape.js";
export * from "./methods/index.js";
export { type SelectedKernel, selectKernel } from "./methods/kernel-discriminant/select-kernel.js";
export type { BaseKernel } from "./methods/multi-view/kernel-mixture.js";
export type { PartialViews } from "./methods/multi-view/partial-views.js";
export type { KernelWeights } from "./methods/multi-view/shared-gaussian-process.js";
export { methods } from "./methods/registry.js";
export { type KernelOption, kernelMatrix } from "./methods/shared/kernel-option.js";
export {
  type Applied,
  type ApplyOptions,
  applyModel,
  applyTransform,
  type Transformed,
} from "./workflow/apply-model.js";
export { type Audit, type AuditOptions, auditDataset } from "./workflow/audit/audit-dataset.js";
export { buildPipeline, type PipelineOptions } from "./workflow/build-pipeline.js";
export {
  type ChosenPanel,
  choosePanel,
  type Panel,
  type PanelFeature,
  type PanelOptions,
} from "./workflow/choose-panel.js";
export { type PreparedData, type PrepareOptions, prepareData } from "./workflow/prepare-data.js";
export { type FeatureTest, testFeatures } from "./workflow/test-features.js";
export { type TrainedModel, type TrainOptions, trainModel } from "./workflow/train-model.js";
