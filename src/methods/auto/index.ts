export { AutoClassifier } from "./auto-classifier.js";
