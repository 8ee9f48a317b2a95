// What the name of a column says about its content.
import { isNumberWithEitherMark } from "./cells.js";

/** Such as f12, Xist and TP53, which is what most of a wide table's names are. */
const ONE_WORD = /^([A-Z]*[a-z\d]*|[A-Z\d]*)$/;
/** One name is put to several tests in a row. */
let [lastName, lastWords] = ["", ""];

/** In lower case, with one space between words: "sample id" for SampleID, Sample_ID and #sample.id. */
function wordsOf(name = ""): string {
  if (name === lastName) return lastWords;
  lastName = name;
  lastWords = ONE_WORD.test(name)
    ? name.toLowerCase()
    : name
        .replace(/([a-z])([A-Z])/g, "$1 $2")
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, " ")
        .trim();
  return lastWords;
}

/** A test for names that are one of these phrases. A space in a phrase may be left out. */
function oneOf(...phrases: string[]): (name?: string) => boolean {
  const pattern = new RegExp(`^(?:${phrases.join("|").replaceAll(" ", " ?")})$`);
  return (name) => pattern.test(wordsOf(name));
}

export function isLabelName(name = ""): boolean {
  return /^(class|label|target|outcome|class[ _.]?(label|name|id))$|^(classes|labels|gnd)$/i.test(name);
}

/** What a study compares, such as "Group" or "disease state". It is weaker evidence than `isLabelName`. */
export function isConditionName(name = ""): boolean {
  const word = /(^| )(group|condition|phenotype|diagnosis|disease|status|state|treatment|label|class)(s|es)?( |$)/;
  return word.test(wordsOf(name)) && !/(^| )(age|blood|smok\w+|marital|read)( |$)/.test(wordsOf(name));
}

/** "Unnamed: 0" is what pandas calls an index that it has read back. */
export function isIndexName(name = ""): boolean {
  return /^(id|index|idx|#|unnamed: 0|(row|record)[ _.]?(id|name|no|number)s?)$/i.test(name) || isSampleIdName(name);
}

const isSampleIdName = (name: string) => /^#?sample[ _.-]?(id|name|no|number)s?(\/|$)/i.test(name);

export const isSampleName = (name = "") => isSampleIdName(name) || /^(samples?|specimen)$/i.test(name);

/** Whom a sample was taken from: "Patient ID" and "host_subject_id", but not "patient_age". */
export const isSubjectName = oneOf(
  "(?!.*\\b(per|of)\\s)(.*\\s)?(patient|subject|subj|individual|donor|animal|participant|person|volunteer|mouse|rat|pid|ptid|u?subjid|case id)" +
    "( (id|identifier|no|nr|num|number|name|code|barcode))?(\\s\\d)?",
);

/** A column of this name identifies the rows if its values differ, and may be their classes if they do not. */
export const mayName = (name = "") => isSampleName(name) || isSubjectName(name) || isOtherKey(name);
const isOtherKey = oneOf("(file )?name", "file", "run", "barcode", "(geo )?accession");

/** Such as patient_id or PassengerId, which may identify rows, but may also group them. */
export function endsInId(name = ""): boolean {
  return /[ _.]id$/i.test(name) || /[a-z]I[dD]$/.test(name);
}

/** How a sample was processed, which no model should learn from. */
export const isBatchName = oneOf(
  "(batch|plate|lane|replicate)( id| no| number)?",
  "(run|injection|acquisition) (order|no|number)",
  "injection",
);

export const isDateName = (name?: string) => /(^| )(date|timestamp)( |$)/.test(wordsOf(name));

const OF_SAMPLES = [isLabelName, isConditionName, isIndexName, mayName, endsInId, isBatchName, isDateName];

/** False for a name that passes none of the tests above. One word that ends in a digit, such as f12, needs no asking. */
export const mayDescribeSamples = (name = "") => !/^[A-Z]*[a-z\d]*\d$/.test(name) && OF_SAMPLES.some((is) => is(name));

/** What a sample sheet often records, but a study seldom predicts. */
export const isCovariateName = oneOf("sex", "gender", "age");

/** The heading above a column of features' names, in a table whose samples are its columns. */
export const isFeatureHeading = oneOf(
  "(ensembl |entrez |hgnc )?(gene|transcript|probe|probe set|otu|asv|feature|mi rna)s?( id| name| symbol)?",
  "(metabolite|lipid|peak|protein|peptide)s? ids?",
  "metabolites?|taxon|taxa|clade name|ensgene|ensembl|id ref|hgnc symbol|hugo symbol|alignment id",
  "(wave number|wave length|raman shift|chemical shift)s?( .*)?|ppm|nm|cm 1|m z",
);

/** What such a table records of a feature beside its measurements. */
export const describesFeatures = (name?: string) => isFeatureHeading(name) || isFeatureProperty(name);
const isFeatureProperty = oneOf(
  "chr|chrom|chromosome|strand|start|end|stop|(gene |effective )?length|(gene )?(bio)?type of gene|gene type",
  "(gene )?bio type|taxonomy|(consensus )?lineage|description|(super |sub )?pathway|entrez( id)?|ncbi tax id",
  "(row |average )?(m z|mass|rt( min)?|retention (time|index)( min)?)|mz(med|min|max)|rt(med|min|max)",
);

/** A figure that a program adds to such a table. It could also name a feature of a table the other way round. */
export const isStatisticName = oneOf(
  "score|mean|average|median|sum|total|sd|base mean|(adj )?[pq] (val|value|adj)|fdr|(log2? )?(fc|fold change)",
);

/** The two columns that a table gets when it is melted into long form. */
export const isVariableName = oneOf("variable|key|analyte|compound|protein|lipid|marker|measure|parameter");
export const isValueName = oneOf("value|counts?|abundance|intensity|concentration|expression|(peak )?area|absorbance");

/** 900.0, 900 and R's X900 all give 900. Other names give NaN. */
export function valueOfName(name = ""): number {
  const numeral = name.replace(/^X(?=\d)/, "");
  return isNumberWithEitherMark(numeral) ? Number(numeral.replace(",", ".").replace("−", "-")) : Number.NaN;
}

/** The same for all the names of a series such as M1, M2, ..., and for all that are numbers. */
export const patternOf = (name: string) => name.replace(/[-+]?\d+([.,]\d+)?/g, "#");

/** Whether two names belong to one series, as S11 and S12 do, or WT_a and WT_b. */
export function areNamedAlike(a: string, b: string): boolean {
  const stem = (name: string) => /^(.{2,})[ _.-][^ _.-]{1,2}$/.exec(name)?.[1] ?? name;
  return patternOf(a) === patternOf(b) || stem(a) === stem(b);
}

/**
 * True for a row such as 0,1,2,3, which pandas writes for unnamed columns. A count from 1 is commoner in real data, so
 * it has to be longer. A long count may have a slip in it.
 */
export function countsTheColumns(names: readonly string[]): boolean {
  const slips = (start: number) => names.filter((name, at) => name !== String(start + at)).length;
  const countsFrom = (start: number) => slips(start) <= names.length / 20;
  return (names.length >= 3 && countsFrom(0)) || (names.length >= 6 && countsFrom(1));
}
