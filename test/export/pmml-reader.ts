// Reads PMML, and holds it to the part of the PMML 4.4 schema that covers the elements which we write.

const SHARED = "MiningSchema (Output )?(LocalTransformations )?";
const MODEL = "(RegressionModel|TreeModel|NaiveBayesModel|NeuralNetwork|ClusteringModel|MiningModel) ";
const EXPRESSION = "(Constant|FieldRef|NormDiscrete|MapValues|Apply) ";
const PREDICATE = "(SimplePredicate|CompoundPredicate|SimpleSetPredicate|True|False) ";
const OF_MODEL = "functionName algorithmName?";

/** For each element: its children as a pattern, and its attributes, with ? after an optional one. */
const SCHEMA = {
  PMML: [`Header DataDictionary ${MODEL}`, "xmlns version"],
  Header: ["(Application )?", "description?"],
  Application: ["", "name"],
  DataDictionary: ["(DataField )+", "numberOfFields?"],
  DataField: ["(Interval )*(Value )*", "name optype dataType"],
  Interval: ["", "closure leftMargin? rightMargin?"],
  Value: ["", "value property?"],
  MiningSchema: ["(MiningField )+", ""],
  MiningField: ["", "name usageType? missingValueTreatment? invalidValueTreatment?"],
  Output: ["(OutputField )+", ""],
  OutputField: [`(${EXPRESSION})?`, "name optype? dataType feature? value? segmentId?"],
  LocalTransformations: ["(DerivedField )*", ""],
  DerivedField: [EXPRESSION, "name? optype dataType"],
  Constant: ["", "dataType? missing?"],
  FieldRef: ["", "field"],
  NormDiscrete: ["", "field value"],
  Apply: [`(${EXPRESSION})*`, "function"],
  MapValues: ["(FieldColumnPair )*InlineTable ", "outputColumn dataType? defaultValue? mapMissingTo?"],
  FieldColumnPair: ["", "field column"],
  InlineTable: ["(row )*", ""],
  row: ["from to ", ""],
  from: ["", ""],
  to: ["", ""],
  RegressionModel: [`${SHARED}(RegressionTable )+`, `${OF_MODEL} normalizationMethod?`],
  RegressionTable: ["(NumericPredictor )*(CategoricalPredictor )*", "intercept targetCategory?"],
  NumericPredictor: ["", "name coefficient"],
  CategoricalPredictor: ["", "name value coefficient"],
  TreeModel: [`${SHARED}Node `, `${OF_MODEL} splitCharacteristic?`],
  Node: [`${PREDICATE}(ScoreDistribution )*(Node )*`, "id? score?"],
  ScoreDistribution: ["", "value recordCount probability?"],
  SimplePredicate: ["", "field operator value?"],
  CompoundPredicate: [`(${PREDICATE}){2,}`, "booleanOperator"],
  SimpleSetPredicate: ["Array ", "field booleanOperator"],
  True: ["", ""],
  False: ["", ""],
  Array: ["", "n? type"],
  NaiveBayesModel: [`${SHARED}BayesInputs BayesOutput `, `${OF_MODEL} threshold`],
  BayesInputs: ["(BayesInput )+", ""],
  BayesInput: ["TargetValueStats |(PairCounts )+", "fieldName"],
  BayesOutput: ["TargetValueCounts ", "fieldName"],
  TargetValueStats: ["(TargetValueStat )+", ""],
  TargetValueStat: ["GaussianDistribution ", "value"],
  GaussianDistribution: ["", "mean variance"],
  PairCounts: ["TargetValueCounts ", "value"],
  TargetValueCounts: ["(TargetValueCount )+", ""],
  TargetValueCount: ["", "value count"],
  NeuralNetwork: [
    `${SHARED}NeuralInputs (NeuralLayer )+NeuralOutputs `,
    `${OF_MODEL} activationFunction numberOfLayers?`,
  ],
  NeuralInputs: ["(NeuralInput )+", "numberOfInputs?"],
  NeuralInput: ["DerivedField ", "id"],
  NeuralLayer: ["(Neuron )+", "numberOfNeurons? activationFunction? normalizationMethod?"],
  Neuron: ["(Con )+", "id bias?"],
  Con: ["", "from weight"],
  NeuralOutputs: ["(NeuralOutput )+", "numberOfOutputs?"],
  NeuralOutput: ["DerivedField ", "outputNeuron"],
  ClusteringModel: [
    `${SHARED}ComparisonMeasure (ClusteringField )+(Cluster )+`,
    `${OF_MODEL} modelClass numberOfClusters`,
  ],
  ComparisonMeasure: ["euclidean ", "kind"],
  euclidean: ["", ""],
  ClusteringField: ["", "field compareFunction?"],
  Cluster: ["Array ", "id? name?"],
  MiningModel: [`${SHARED}Segmentation `, OF_MODEL],
  Segmentation: ["(Segment )+", "multipleModelMethod"],
  Segment: [PREDICATE + MODEL, "id?"],
};

const NUMBERS =
  "leftMargin rightMargin intercept coefficient recordCount probability threshold mean variance count bias weight";
const COUNTS = "n numberOfFields numberOfLayers numberOfInputs numberOfNeurons numberOfOutputs numberOfClusters";
const each = (names, pattern) => Object.fromEntries(names.split(" ").map((name) => [name, pattern]));

/** What an attribute may hold, by its name alone or after its element's. Of an enumeration, only the values that we write. */
const VALUES = {
  ...each(NUMBERS, String.raw`-?\d+(\.\d+)?(e[+-]\d+)?`),
  ...each(COUNTS, String.raw`\d+`),
  missingValueTreatment: "returnInvalid",
  invalidValueTreatment: "returnInvalid|asMissing",
  optype: "categorical|ordinal|continuous",
  dataType: "string|integer|double|boolean|date",
  closure: "closedClosed",
  property: "missing",
  missing: "true",
  usageType: "target",
  feature: "predictedValue|transformedValue|probability|affinity|entityId",
  functionName: "classification|regression|clustering",
  "RegressionModel normalizationMethod": "logit|softmax",
  "NeuralLayer normalizationMethod": "simplemax|softmax",
  activationFunction: "logistic|tanh|identity",
  splitCharacteristic: "binarySplit",
  operator: "equal|lessOrEqual|greaterThan|isMissing|isNotMissing",
  "CompoundPredicate booleanOperator": "and|or",
  "SimpleSetPredicate booleanOperator": "isIn",
  type: "int|real|string",
  modelClass: "centerBased",
  kind: "distance",
  compareFunction: "absDiff",
  multipleModelMethod: "selectFirst",
};

const unescaped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)));

function check({ tag, attributes, children }) {
  const [pattern, allowed] = SCHEMA[tag];
  const found = children.map((child) => `${child.tag} `).join("");
  if (!new RegExp(`^(${pattern})$`).test(found)) throw new Error(`${tag} may not hold: ${found}`);
  const names = allowed.match(/\S+/g) ?? [];
  const lacking = names.find((name) => !name.endsWith("?") && !(name in attributes));
  const foreign = Object.keys(attributes).find((name) => !names.includes(name) && !names.includes(`${name}?`));
  if (lacking ?? foreign) throw new Error(`${tag} is wrong about the attribute ${lacking ?? foreign}`);
  for (const [name, value] of Object.entries(attributes)) {
    const values = VALUES[`${tag} ${name}`] ?? VALUES[name];
    if (values && !new RegExp(`^(${values})$`).test(value)) throw new Error(`${tag} may not have ${name}="${value}"`);
  }
}

/** The root element, as `{ tag, attributes, children, text }`. */
export function readPmml(xml) {
  const open = [{ children: [] }];
  for (const [, isEnd, tag, pairs, isEmpty, text] of xml.matchAll(/<(\/?)(\w+)((?: \w+="[^"<]*")*)(\/?)>([^<]*)/g)) {
    if (!isEnd) {
      const entries = Array.from(pairs.matchAll(/(\w+)="([^"]*)"/g), ([, key, value]) => [key, unescaped(value)]);
      const made = { tag, attributes: Object.fromEntries(entries), children: [], text: isEmpty ? "" : unescaped(text) };
      open.at(-1).children.push(made);
      open.push(made);
    }
    if (!isEnd && !isEmpty) continue;
    const done = open.pop();
    if (done.tag !== tag) throw new Error(`${done.tag} is closed by ${tag}`);
    check(done);
  }
  return open[0].children[0];
}
