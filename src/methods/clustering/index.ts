export { KMeans } from "./k-means.js";
export { SpectralClustering } from "./spectral-clustering.js";
